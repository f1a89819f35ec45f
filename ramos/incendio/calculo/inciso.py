"""What follows from one inciso's own data: its place, construction, covers and share of each loss."""

from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.texto import plegar
from ramos.incendio.calculo import catalogo as c
from tarifas.contrato.tarifa import Tarifa


def ubicacion(inciso: Datos) -> str:
    return plegar(inciso["ubicacion"])


def estructura(inciso: Datos) -> tuple[str, str]:
    return ubicacion(inciso), plegar(inciso["estructura"])


def area_de_fuego(inciso: Datos) -> tuple[str, str]:
    return ubicacion(inciso), plegar(inciso["area_fuego"])


def subramo(inciso: Datos) -> str:
    return str(inciso["riesgo_especial"] or inciso["apartado"])


def describir(inciso: Datos) -> str:
    return f"{inciso['descripcion'] or c.RUBROS[inciso['rubro']]} · {inciso['estructura']}, {inciso['ubicacion']}"


def es_maciza(tarifa: Tarifa, inciso: Datos) -> bool:
    """Walls, floors and roof must all qualify; a building of one level has no floors to judge."""
    return (
        inciso["muros"] in c.MUROS_MACIZOS
        and (inciso["vidrio_m2"] or 0) <= tarifa.parametros["vidrio_muro_max"]
        and (inciso["niveles"] == 1 or inciso["entrepisos"] in c.LOSAS_MACIZAS)
        and inciso["techo"] in c.LOSAS_MACIZAS
    )


def separacion_minima(tarifa: Tarifa, inciso: Datos) -> Decimal:
    """The distance that must be exceeded for two installations to be separate fire areas."""
    incombustible = es_maciza(tarifa, inciso) and not inciso["inflamables_pct"] and not inciso["explosivos_kg"]
    return Decimal(tarifa.parametros["area_fuego_maciza" if incombustible else "area_fuego_no_maciza"])


def coberturas(tarifa: Tarifa, inciso: Datos) -> list[str]:
    """The named covers that carry a premium, the basic one first."""
    incluida = c.EXPLOSION if tarifa.parametros["explosion_en_basica"] else None
    return [c.BASICA, *(clave for clave in inciso["adicionales"] if clave != incluida)]


def zona(tarifa: Tarifa, inciso: Datos) -> Datos:
    if not inciso["zona_sismica"]:
        raise DatosInvalidos({"zona_sismica": "Indique la zona sísmica para cubrir terremoto."})
    return tarifa.fila("zonas_sismicas", zona=inciso["zona_sismica"])


def condiciones(tarifa: Tarifa, inciso: Datos, peligro: str) -> Datos:
    """The peril's row of the covers table; earthquake takes its percentages from the zone."""
    fila = tarifa.fila("coberturas", clave=peligro)
    origen = zona(tarifa, inciso) if peligro == c.TERREMOTO else fila
    return {**fila, **{clave: origen[clave] or Decimal(0) for clave in ("participacion_pct", "deducible_pct")}}


def modalidad(tarifa: Tarifa, inciso: Datos, cobertura: str) -> str:
    """Covers that relative first loss does not reach stay proportional on the same policy."""
    if inciso["modalidad"] == "relativo" and not tarifa.fila("coberturas", clave=cobertura)["admite_relativo"]:
        return "proporcional"
    return str(inciso["modalidad"])


def suma_de_cobertura(valor: Decimal, participacion_pct: Decimal) -> Decimal:
    return redondear(valor * (1 - participacion_pct / CIEN))


def crecimiento(inciso: Datos, observado_pct: Decimal | None) -> Decimal:
    """The factor of the ajuste automático: it never lowers the sums and stops at the contracted percentage."""
    return 1 + min(max(observado_pct or Decimal(0), Decimal(0)), inciso["ajuste_pct"] or Decimal(0)) / CIEN


def valor_de_reposicion(inciso: Datos) -> Decimal:
    """Actual value is replacement value less depreciation by use."""
    return Decimal(inciso["valor"] + (inciso["depreciacion"] or 0))
