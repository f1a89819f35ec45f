"""Premium charged or returned outside the tariff. It stays as posted, whatever is endorsed later."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from nucleo import reloj
from nucleo.errores import ErrorDeNegocio
from nucleo.memoria import Memoria, memoria_a_json
from nucleo.models import Usuario
from nucleo.services.transacciones import bloquear, servicio
from polizas.efecto import PrimaExtra
from polizas.models import Movimiento, Partida, Poliza
from polizas.services import asiento, motor, papeleria
from polizas.services.endosos import instante_de_efecto
from polizas.services.traduccion import exigir_dentro_de_la_vigencia


def fraccion_por_correr(poliza: Poliza, dia: date) -> Decimal:
    """What an annual premium is multiplied by to price the rest of the term."""
    plazo = motor.plazo_de(poliza)
    return plazo.resto(min(max(dia, plazo.inicio), plazo.fin))


@servicio
def ajustar_prima(
    usuario: Usuario,
    poliza: Poliza,
    importes: Mapping[tuple[int, str], Decimal],
    concepto: str,
    motivo: str,
    *,
    desde: date | None = None,
    memoria: Memoria = (),
) -> Movimiento:
    """Amounts by inciso number and cover. The caller checks permission.

    With ``desde`` they earn from that day to the end of the term; otherwise at once, today, even after expiry.
    """
    bloquear(poliza)
    if concepto in Partida.DE_TARIFA:
        raise ValueError("Tariff premium moves only by endoso.")
    instante = instante_de_efecto(poliza, desde) if desde else max(reloj.ahora(), poliza.inicio)
    if desde:
        exigir_dentro_de_la_vigencia(poliza, instante)
    efecto = motor.abrir(usuario, poliza, Movimiento.Tipo.CARGO, instante, motivo)
    efecto.incisos = {uno.numero: uno for uno in poliza.incisos.filter(numero__in={numero for numero, _ in importes})}
    for (numero, cobertura), importe in importes.items():
        if numero not in efecto.incisos or cobertura not in poliza.tarifa.coberturas:
            raise ErrorDeNegocio(
                f"La póliza {poliza.numero} no tiene el inciso {numero} con la cobertura «{cobertura}»."
            )
        if importe:
            efecto.cargar(PrimaExtra(numero, cobertura, importe, Partida.Concepto(concepto), desde))
    efecto.movimiento.memoria = memoria_a_json(memoria)
    asiento.exigir_sin_vetos(asiento.totalizar(efecto))
    movimiento = asiento.asentar(efecto)
    papeleria.documentar(efecto)
    poliza.refresh_from_db()
    return movimiento
