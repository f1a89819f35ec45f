"""An authority's hold on a vehicle. The term to value it runs from its release."""

from datetime import date, datetime, time

from nucleo import formato, reloj
from nucleo.errores import Conflicto
from nucleo.models import Usuario
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import servicio
from ramos.autos.calculo import claves as c
from ramos.autos.selectors.polizas import modalidad_de
from siniestros.models import Siniestro
from siniestros.selectors.terminos import en_espera, terminos_de
from siniestros.services.expediente import dato, dia_entre, notificar, tomar_para_ajustar
from siniestros.services.plazos import marcar, olvidar


def retenido(siniestro: Siniestro) -> bool | None:
    """None where no vehicle waits to be valued."""
    if (
        not modalidad_de(siniestro.poliza)
        or not siniestro.abierto
        or {c.VALUACION, "dictamen"} & set(siniestro.momentos)
    ):
        return None
    return next((en_espera(siniestro, uno) for uno in terminos_de(siniestro) if uno.hasta == c.VALUACION), None)


@servicio
def retener(usuario: Usuario, siniestro: Siniestro, autoridad: str) -> None:
    tomar_para_ajustar(usuario, siniestro)
    if (estado := retenido(siniestro)) is not False:
        raise Conflicto("El vehículo ya consta como retenido." if estado else "No hay un vehículo por valuar.")
    autoridad = dato("autoridad", "Autoridad que lo retiene", autoridad)
    marcar(siniestro, c.RETENCION)
    olvidar(siniestro, c.LIBERACION)
    anotar(usuario, siniestro, "Registró la retención del vehículo", autoridad)
    texto = f"Su vehículo está retenido por: {autoridad}. Avísenos en cuanto lo liberen, para valuarlo."
    notificar(usuario, siniestro, "la valuación espera a que liberen el vehículo", texto)


@servicio
def liberar(usuario: Usuario, siniestro: Siniestro, dia: date | None = None) -> None:
    """A release on an earlier day counts from the start of that day, since its hour is not known."""
    tomar_para_ajustar(usuario, siniestro)
    if not retenido(siniestro):
        raise Conflicto("El vehículo no consta como retenido.")
    dia = dia_entre("dia", dia, siniestro.ocurrencia, "al siniestro")
    marcar(
        siniestro, c.LIBERACION, None if dia == reloj.hoy() else datetime.combine(dia, time(), siniestro.poliza.zona)
    )
    anotar(usuario, siniestro, "Registró la liberación del vehículo", f"El {formato.fecha(dia)}.")
