"""Which of a vehicle's covers answer for a cause of loss."""

from decimal import Decimal

from ramos.autos.calculo import claves as c
from ramos.autos.calculo.vehiculo import identificar, valores
from tarifas.contrato.liquidacion import IncisoAsegurado
from tarifas.contrato.tarificacion import Contrato

_CON_REGLA_PROPIA = {
    *c.BASICAS,
    *c.EQUIPOS,
    c.RC_OBLIGATORIA,
    c.EXTENSION_RC,
    c.SUSTITUTO,
    c.RENTA_POR_ROBO,
    c.EXENCION,
}


def casco_de(inciso: IncisoAsegurado, causa: str) -> list[str]:
    """Theft cover also carries the perils that are no collision, but own damage pays them first, and only once."""
    candidatas: tuple[str, ...] = ()
    if causa in c.ROBOS:
        candidatas = (c.RT,)
    elif causa in c.CHOQUES:
        candidatas = (c.DM, c.DM_PT)
    elif causa in c.SIN_CHOQUE:
        candidatas = (c.DM,) if c.DM in inciso.coberturas else (c.DM_PT, c.RT)
    return [cobertura for cobertura in candidatas if cobertura in inciso.coberturas]


def equipos_de(inciso: IncisoAsegurado, causa: str) -> list[str]:
    """Declared items pay for the perils of both own damage and theft, whichever of the two the vehicle has."""
    amparada = causa in c.CHOQUES or causa in c.SIN_CHOQUE or causa in c.ROBOS
    return [cobertura for cobertura in c.EQUIPOS if amparada and cobertura in inciso.coberturas]


def responsabilidad_de(inciso: IncisoAsegurado, causa: str) -> list[str]:
    if causa in (*c.ROBOS, c.CRISTALES, "asistencia", "lesiones"):
        return []
    candidatas = (c.EXTENSION_RC,) if causa == c.OTRO_VEHICULO else c.RESPONSABILIDAD
    return [cobertura for cobertura in candidatas if cobertura in inciso.coberturas]


def servicios_de(inciso: IncisoAsegurado) -> list[str]:
    """Covers that refund a cost up to their limit."""
    return [cobertura for cobertura in inciso.coberturas if cobertura not in _CON_REGLA_PROPIA]


def coberturas_de(inciso: IncisoAsegurado, causa: str) -> list[str]:
    casco = casco_de(inciso, causa)
    if causa == "asistencia":
        return servicios_de(inciso)
    otras = [] if causa == c.OTRO_VEHICULO else [c.GMO, *equipos_de(inciso, causa)]
    if casco:
        otras += [c.EXENCION, *((c.SUSTITUTO, c.RENTA_POR_ROBO) if causa in c.ROBOS else ())]
    propias = casco + responsabilidad_de(inciso, causa) + [una for una in otras if una in inciso.coberturas]
    return propias + servicios_de(inciso) if propias else []


def clase_de(contrato: Contrato, inciso: IncisoAsegurado) -> str:
    return inciso.datos.get("clase") or identificar(contrato, inciso.datos).clase


def valor_de_guia(contrato: Contrato, inciso: IncisoAsegurado) -> tuple[Decimal, str] | None:
    """The value to propose at a loss, and its source. The adjuster replaces it with that of the day's guide."""
    datos = inciso.datos
    if "vehiculo" not in datos or not inciso.coberturas.keys() & set(c.CASCO):
        return None
    if datos["tipo_de_valor"] in ("convenido", "factura"):
        return datos["suma_asegurada"], "Valor pactado en la póliza"
    valor = valores(contrato.tarifa, datos)
    return valor.nuevo if datos["tipo_de_valor"] == "nuevo" else valor.comercial, valor.fuente
