"""Estimating what a claim will cost, and what will come back."""

from collections.abc import Mapping
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Tipo
from nucleo.dinero import CERO, repartir
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Facultad, Usuario
from nucleo.services.autoridad import excesos, exigir_autoridad
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import servicio
from siniestros.calculo.renglones import Llave
from siniestros.models import INGRESOS, Afectacion, Asiento, Clase, Siniestro
from siniestros.permisos import APROBAR
from siniestros.selectors.caso import Verificacion, verificar
from siniestros.selectors.saldos import ordenado_por_cobertura, saldos_de, saldos_por_cobertura
from siniestros.selectors.tasacion import renglones_dentro_del_limite
from siniestros.services.expediente import dato, exigir_estado, tomar_para_ajustar
from siniestros.services.libro import Apunte, afectar, asentar

RESERVABLES = {clase.value: clase.label for clase in Clase if clase != Clase.MORA}


def _indemnizacion_estimada(siniestro: Siniestro, verificacion: Verificacion, perdida: Decimal) -> dict[Llave, Decimal]:
    """The ramo's proposal or, with none, the loss itself on each inciso's main cover, up to the limit."""
    importes: dict[Llave, Decimal] = {}
    if liquidacion := siniestro.poliza.ramo.estimar(verificacion.caso, perdida):
        for renglon in renglones_dentro_del_limite(liquidacion, verificacion):
            importes[renglon.llave] = importes.get(renglon.llave, CERO) + renglon.importe
        return importes
    principales = list({llave[0]: llave for llave in reversed(verificacion.responden)}.values())
    pesos = [verificacion.coberturas[llave].suma_asegurada or 1 for llave in principales]
    for llave, parte in zip(principales, repartir(perdida, pesos), strict=True):
        importes[llave] = min(parte, verificacion.disponibles.get(llave, parte))
    return importes


def abrir_reserva(usuario: Usuario, siniestro: Siniestro, verificacion: Verificacion) -> None:
    """Reserve the loss stated in the aviso, as soon as someone with the authority for it handles the claim."""
    if not siniestro.perdida_estimada or not verificacion.responden or siniestro.asientos.exists():
        return
    try:
        importes = _indemnizacion_estimada(siniestro, verificacion, siniestro.perdida_estimada)
    except ErrorDeNegocio:
        return  # the ramo needs more than an aviso holds; the claim's page shows that it has no reserve
    if not excesos(usuario, {Facultad.RESERVA: sum(importes.values(), CERO)}, siniestro.moneda):
        afectaciones = afectar(siniestro, verificacion, importes)
        apuntes = [
            Apunte(
                afectaciones[llave], Clase.INDEMNIZACION, Asiento.Tipo.ESTIMACION, importe, concepto="Según el aviso"
            )
            for llave, importe in importes.items()
        ]
        asentar(usuario, siniestro, apuntes)


@servicio
def estimar(usuario: Usuario, siniestro: Siniestro, perdida: Decimal, motivo: str = "") -> None:
    """Set the reserve from an estimate of the whole loss."""
    tomar_para_ajustar(usuario, siniestro)
    perdida = dato("perdida", "Pérdida estimada", perdida, Tipo.DINERO)
    verificacion = verificar(siniestro)
    verificacion.exigir_cobertura()
    importes = _indemnizacion_estimada(siniestro, verificacion, perdida)
    saldos, ordenado = saldos_por_cobertura(siniestro), ordenado_por_cobertura(siniestro)
    reservas = {
        una: max(importes.get(llave, CERO), ordenado[una.pk], una.aprobado) - saldos[una.pk, Clase.INDEMNIZACION].pagado
        for llave, una in afectar(siniestro, verificacion, importes).items()
    }
    motivo = motivo or f"Pérdida estimada en {formato.dinero(perdida, siniestro.moneda)}"
    reservar(usuario, siniestro, reservas, Clase.INDEMNIZACION, motivo)


def _revisar_indemnizacion(siniestro: Siniestro, reservas: Mapping[Afectacion, Decimal]) -> None:
    verificacion, saldos = verificar(siniestro), saldos_por_cobertura(siniestro)
    for afectacion, reserva in reservas.items():
        afectacion.refresh_from_db()
        llave, saldo = (afectacion.inciso.numero, afectacion.cobertura), saldos[afectacion.pk, Clase.INDEMNIZACION]
        limite = verificacion.disponibles.get(llave) if llave in verificacion.coberturas else CERO
        if limite is not None and reserva > max(saldo.reserva, limite - saldo.pagado):
            tope = formato.dinero(max(CERO, limite - saldo.pagado), siniestro.moneda)
            raise DatosInvalidos({"importe": f"Del límite de «{afectacion}» quedan {tope}."})
        if reserva < min(saldo.reserva, afectacion.comprometido - saldo.pagado):
            piso = formato.dinero(afectacion.comprometido - saldo.pagado, siniestro.moneda)
            raise DatosInvalidos({"importe": f"Hay {piso} ya aprobados y sin pagar."})


@servicio
def reservar(
    usuario: Usuario,
    siniestro: Siniestro,
    reservas: Mapping[Afectacion, Decimal],
    clase: str = Clase.INDEMNIZACION,
    motivo: str = "",
) -> None:
    """Set what remains to pay, or to collect, under each cover. Authority is measured on the claim's whole cost."""
    tomar_para_ajustar(usuario, siniestro)
    exigir_estado(siniestro, "cambiar la reserva", siniestro.abierto)
    clase = dato("clase", "Concepto", clase, Tipo.OPCION, opciones=RESERVABLES)
    motivo = dato("motivo", "Motivo", motivo)
    if any(una.siniestro_id != siniestro.pk for una in reservas):
        raise ErrorDeNegocio("Esa cobertura es de otro siniestro.")
    reservas = {una: dato("importe", str(una), importe, Tipo.DINERO) for una, importe in reservas.items()}
    if clase == Clase.INDEMNIZACION:
        _revisar_indemnizacion(siniestro, reservas)
    saldos = saldos_por_cobertura(siniestro)
    aumento = sum(importe - abs(saldos[una.pk, clase].reserva) for una, importe in reservas.items())
    if aumento > 0:
        en_juego = saldos_de(siniestro, *(INGRESOS if clase in INGRESOS else (Clase.INDEMNIZACION, Clase.GASTO)))
        exigir_autoridad(
            usuario,
            siniestro,
            APROBAR,
            titulo=f"Reserva del siniestro {siniestro.folio}",
            url=siniestro.get_absolute_url(),
            contenido=[clase, {f"{una.inciso_id}:{una.cobertura}": importe for una, importe in reservas.items()}],
            moneda=siniestro.moneda,
            importes={Facultad.RESERVA: abs(en_juego.incurrido) + aumento},
        )
    signo = -1 if clase in INGRESOS else 1
    apuntes = [
        Apunte(una, clase, Asiento.Tipo.AJUSTE, signo * importe, concepto=motivo) for una, importe in reservas.items()
    ]
    asentar(usuario, siniestro, apuntes)
    total = formato.dinero(sum(reservas.values(), CERO), siniestro.moneda)
    anotar(usuario, siniestro, f"Estimó: {RESERVABLES[clase].lower()}", f"{total}. {motivo}")
