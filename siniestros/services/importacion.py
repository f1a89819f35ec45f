"""Loading a past or open claim from another system, with its movements."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal

from nucleo import reloj
from nucleo.campos import Tipo
from nucleo.dinero import CERO
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Inciso, Poliza
from polizas.selectors.vigor import inciso_en
from siniestros.calculo.renglones import Llave
from siniestros.models import INGRESOS, Afectacion, Asiento, Clase, Estado, Siniestro
from siniestros.permisos import IMPORTAR
from siniestros.selectors.caso import verificar
from siniestros.services.avisos import abrir_siniestro
from siniestros.services.expediente import dato
from siniestros.services.libro import Apunte, abrir_afectacion, afectar, asentar, comprometer, liberar

ESTADOS = {"abierto": "Abierto", "cerrado": "Cerrado", "rechazado": "Rechazado", "desistido": "Desistido"}


@dataclass(frozen=True)
class MovimientoImportado:
    """Amounts are for the whole risk and never negative. ``reserva`` is the balance that the movement left.

    With no ``cobertura``, it falls on the one that answers for the cause.
    """

    fecha: date
    inciso: int = 1
    cobertura: str = ""
    clase: str = Clase.INDEMNIZACION
    pagado: Decimal = CERO
    reserva: Decimal | None = None


def _afectacion(siniestro: Siniestro, abiertas: dict[Llave, Afectacion], inciso: Inciso, clave: str) -> Afectacion:
    """Lapse is not looked at: the old system has already answered for this claim."""
    if not clave and (
        principal := next((una for (numero, _), una in abiertas.items() if numero == inciso.numero), None)
    ):
        return principal
    tramo = inciso_en(inciso, siniestro.ocurrencia)
    if tramo is None:
        raise DatosInvalidos({"inciso": f"El inciso {inciso.numero} no estaba en vigor al ocurrir el siniestro."})
    sumas = {una.cobertura: una.suma_asegurada for una in tramo.amparos}
    nombres = {una: siniestro.poliza.tarifa.coberturas[una].nombre for una in sumas}
    clave = dato(
        "cobertura", "Cobertura", clave, Tipo.OPCION, opciones=nombres, defecto=min(sumas) if len(sumas) == 1 else None
    )
    if (inciso.numero, clave) not in abiertas:
        abiertas[inciso.numero, clave] = abrir_afectacion(siniestro, inciso, clave, sumas[clave])
    return abiertas[inciso.numero, clave]


def _apunte(afectacion: Afectacion, movimiento: MovimientoImportado) -> Apunte:
    clase = dato("clase", "Concepto", movimiento.clase, Tipo.OPCION, opciones=dict(Clase.choices))
    pagado = dato("pagado", "Pagado", movimiento.pagado, Tipo.DINERO)
    reserva = dato("reserva", "Reserva", movimiento.reserva, Tipo.DINERO, requerido=False)
    signo, pago = (-1, Asiento.Tipo.COBRO) if clase in INGRESOS else (1, Asiento.Tipo.PAGO)
    tipo = pago if pagado else Asiento.Tipo.AJUSTE
    return Apunte(afectacion, clase, tipo, reserva and signo * reserva, signo * pagado, "Importado")


@servicio
def importar_siniestro(
    usuario: Usuario,
    poliza: Poliza,
    referencia: str,
    ocurrencia: datetime,
    causa: str,
    movimientos: Sequence[MovimientoImportado],
    *,
    estado: str = "abierto",
    avisado: datetime | None = None,
    descripcion: str = "",
) -> tuple[Siniestro, bool]:
    """The claim, and whether it is new: a ``referencia`` already loaded adds nothing. No paper or mail goes out.

    Its incisos are those that the movements name; a movement with no amounts only names one.
    """
    exigir(usuario, IMPORTAR)
    bloquear(poliza)
    referencia = dato("referencia", "Número del siniestro", referencia)
    if len(referencia) > (largo := Siniestro._meta.get_field("referencia").max_length or 0):
        raise DatosInvalidos({"referencia": f"El número del siniestro admite hasta {largo} caracteres."})
    if cargado := Siniestro.objects.filter(referencia=referencia).first():
        if cargado.poliza_id != poliza.pk:
            raise DatosInvalidos({"referencia": f"Ese número ya se cargó en la póliza {cargado.poliza.numero}."})
        return cargado, False
    estado = dato("estado", "Estado", estado, Tipo.OPCION, opciones=ESTADOS)
    numeros = {uno.inciso for uno in movimientos}
    incisos = {inciso.numero: inciso for inciso in poliza.incisos.filter(numero__in=numeros)}
    if not numeros:
        raise ErrorDeNegocio("Un siniestro importado necesita al menos un renglón que nombre su inciso.")
    if faltan := numeros - incisos.keys():
        raise DatosInvalidos({"inciso": f"La póliza no tiene el inciso {min(faltan)}."})
    siniestro = Siniestro(
        poliza=poliza,
        referencia=referencia,
        ocurrencia=ocurrencia,
        conocido=ocurrencia,
        avisado=avisado or ocurrencia,
        causa=causa,
        descripcion=descripcion,
        canal=Siniestro.Canal.IMPORTADO,
    )
    abrir_siniestro(usuario, siniestro, list(incisos.values()))
    abiertas, ultimo = afectar(siniestro, verificar(siniestro)), siniestro.dia
    for movimiento in sorted(
        (uno for uno in movimientos if uno.pagado or uno.reserva is not None), key=lambda uno: uno.fecha
    ):
        if not siniestro.dia <= (ultimo := movimiento.fecha) <= reloj.hoy():
            raise DatosInvalidos({"fecha": "Un movimiento no puede ser anterior al siniestro ni futuro."})
        afectacion = _afectacion(siniestro, abiertas, incisos[movimiento.inciso], movimiento.cobertura)
        asentar(usuario, siniestro, [_apunte(afectacion, movimiento)], movimiento.fecha)
    comprometer(siniestro)
    if estado != "abierto":
        liberar(usuario, siniestro, "Importado como terminado", dia=ultimo)
        siniestro.estado = Estado(estado)
        siniestro.cerrado = max(siniestro.avisado, datetime.combine(ultimo, time(), poliza.zona))
        siniestro.save()
    anotar(usuario, siniestro, "Importó el siniestro", referencia)
    return siniestro, True
