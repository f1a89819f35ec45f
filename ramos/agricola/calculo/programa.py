"""Reading the programa de aseguramiento: the terms of a zone, crop and modalidad."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CIEN, redondear
from nucleo.errores import DatosInvalidos
from ramos.agricola.calculo.muestreo import Tramos
from ramos.agricola.calculo.temporada import Temporada, dia_del_anio, mes_del_cultivo, temporada
from ramos.agricola.campos.producto import BANANO, CICLOS, MODALIDADES, RIESGOS
from tarifas.contrato.tarifa import Tarifa

LLAVE = ("zona", "cultivo", "modalidad", "ciclo", "fertilizado")
SUGERIDAS = 4


@dataclass(frozen=True)
class TasaPura:
    partes: Sequence[tuple[str, Decimal]]
    zona: str  # whose rate it is: another zone's when borrowed
    total_pct: Decimal


def describir(fila: Datos) -> str:
    abono = "con" if fila["fertilizado"] else "sin"
    modalidad, ciclo = MODALIDADES[fila["modalidad"]].lower(), CICLOS[fila["ciclo"]].lower()
    return f"{fila['cultivo']} de {modalidad} {abono} fertilizante en {fila['zona']}, ciclo {ciclo}"


def _sugerir(tarifa: Tarifa, poliza: Datos) -> str:
    """What the zone does insure, the same crop if it has it, so that nobody has to guess."""
    de_la_zona = [fila for fila in tarifa.filas("programa", zona=poliza["zona"]) if fila["asegurable"]]
    cercanas = [fila for fila in de_la_zona if fila["cultivo"] == poliza["cultivo"]] or de_la_zona
    return f" Sí incluye {'; '.join(map(describir, cercanas[:SUGERIDAS]))}." if cercanas else ""


def condiciones(tarifa: Tarifa, poliza: Datos) -> Datos:
    """The programme's row for a policy, or a refusal beside the first field that has no match."""
    filas = tarifa.filas("programa", **{clave: poliza[clave] for clave in LLAVE})
    if not filas:
        culpable = next(
            clave
            for largo, clave in enumerate(LLAVE, 1)
            if not tarifa.filas("programa", **{parte: poliza[parte] for parte in LLAVE[:largo]})
        )
        raise DatosInvalidos({culpable: f"El programa no incluye {describir(poliza)}.{_sugerir(tarifa, poliza)}"})
    fila = filas[0]
    if not fila["asegurable"]:
        sustitutos = f" Cultivos sustitutos: {fila['sustitutos']}." if fila["sustitutos"] else ""
        raise DatosInvalidos({"cultivo": f"No es asegurable el cultivo de {describir(fila)}.{sustitutos}"})
    return fila


def temporada_de(fila: Datos, siembra: date) -> Temporada:
    return temporada(fila["siembra_desde"], fila["siembra_hasta"], fila["cosecha_hasta"], siembra)


def tasa_pura(tarifa: Tarifa, fila: Datos, mes_de_siembra: int) -> TasaPura | None:
    """For the basic perils: the zone's own rate, else that of its similar zone."""
    similares = [zona["zona_similar"] for zona in tarifa.filas("zonas", zona=fila["zona"]) if zona["zona_similar"]]
    for zona in (fila["zona"], *similares):
        for tasa in tarifa.filas("tasas", zona=zona, cultivo=fila["cultivo"], modalidad=fila["modalidad"]):
            partes = [("Prima base", tasa["prima_base_pct"]), ("Extra-prima", tasa["extra_prima_pct"])]
            return TasaPura([parte for parte in partes if parte[1] is not None], zona, tasa["prima_pura_total_pct"])
        por_riesgo = {
            tasa["riesgo"]: tasa["tasa_pct"]
            for mes in (0, mes_de_siembra)
            for tasa in tarifa.filas("tasas_por_riesgo", zona=zona, cultivo=fila["cultivo"], mes_de_siembra=mes)
        }
        basicos = [riesgo["riesgo"] for riesgo in tarifa.filas("riesgos", opcional=False)]
        if basicos and all(riesgo in por_riesgo for riesgo in basicos):
            partes = [(RIESGOS[riesgo], por_riesgo[riesgo]) for riesgo in basicos]
            return TasaPura(partes, zona, sum((tasa for _, tasa in partes), Decimal(0)))
    return None


def riesgos_cubiertos(tarifa: Tarifa, poliza: Datos) -> list[str]:
    elegidos = poliza.get("riesgos_opcionales", ())
    return [fila["riesgo"] for fila in tarifa.tablas["riesgos"] if not fila["opcional"] or fila["riesgo"] in elegidos]


def calendario(tarifa: Tarifa, fila: Datos) -> list[Datos]:
    return sorted(tarifa.filas("calendarios", calendario=fila["calendario"]), key=lambda mes: mes["mes"])


def siembra_de(poliza: Datos, inciso: Datos) -> date:
    return inciso.get("siembra") or poliza["fecha_de_siembra"]


def avance(tarifa: Tarifa, poliza: Datos, inciso: Datos, dia: date) -> tuple[int, Decimal]:
    """The crop's month on a day and the share of its cover invested by then."""
    mes = mes_del_cultivo(siembra_de(poliza, inciso), dia)
    corridos = [fila for fila in calendario(tarifa, condiciones(tarifa, poliza)) if fila["mes"] <= mes]
    return mes, corridos[-1]["costo_acumulado_pct"]


def cobertura_maxima(tarifa: Tarifa, fila: Datos) -> Decimal:
    """Per hectare: a share of the expected crop's value, which rises with irrigation and fertiliser."""
    tecnificacion = (fila["modalidad"] in ("riego", "medio_riego")) + fila["fertilizado"]
    tope = tarifa.parametros[("tope_basico_pct", "tope_intermedio_pct", "tope_tecnificado_pct")[tecnificacion]]
    return redondear(fila["rendimiento_t_ha"] * fila["precio_t"] * tope / CIEN)


def tramos_de_pogos(tarifa: Tarifa, uso: str) -> Tramos:
    *previos, ultimo = sorted((fila["hasta_hectareas"], fila["pogos"]) for fila in tarifa.filas("pogos", uso=uso))
    return (*previos, (None, ultimo[1]))


def _fallas_del_renglon(tarifa: Tarifa, fila: Datos) -> Iterator[str]:
    for tabla, clave in (("zonas", "zona"), ("cultivos", "cultivo"), ("calendarios", "calendario")):
        if not tarifa.filas(tabla, **{clave: fila[clave]}):
            yield f"«{fila[clave]}» no está en la tabla de {tabla}."
    try:
        desde, hasta, _ = (
            dia_del_anio(fila[clave])[0] for clave in ("siembra_desde", "siembra_hasta", "cosecha_hasta")
        )
    except ValueError as error:
        yield str(error)
        return
    meses = range(desde, hasta + 1) if desde <= hasta else (*range(desde, 13), *range(1, hasta + 1))
    if not all(tasa_pura(tarifa, fila, mes) for mes in meses):
        yield "no tiene tasa propia ni de una zona similar para todos sus riesgos y meses de siembra."
    if fila["cobertura_ha"] > (maxima := cobertura_maxima(tarifa, fila)):
        yield f"la cobertura por hectárea excede el tope de {formato.dinero(maxima, tarifa.moneda)}."


def fallas(tarifa: Tarifa) -> Iterator[str]:
    """What would make the programme impossible to quote or settle."""
    for fila in tarifa.filas("programa", asegurable=True):
        yield from (f"Programa, {describir(fila)}: {falla}" for falla in _fallas_del_renglon(tarifa, fila))
    for nombre in dict.fromkeys(fila["calendario"] for fila in tarifa.tablas.get("calendarios", ())):
        meses = calendario(tarifa, {"calendario": nombre})
        acumulados = [mes["costo_acumulado_pct"] for mes in meses]
        if meses[0]["mes"] != 1 or acumulados != sorted(acumulados) or acumulados[-1] != CIEN:
            yield f"El calendario «{nombre}» debe empezar en el mes 1, no disminuir y terminar en 100 %."
    for zona in tarifa.tablas.get("zonas", ()):
        if zona["zona_similar"] and not tarifa.filas("zonas", zona=zona["zona_similar"]):
            yield f"La zona similar de «{zona['zona']}», «{zona['zona_similar']}», no está en la tabla de zonas."
    if tarifa.parametros["esquema"] == BANANO and not all(
        tarifa.filas("pogos", uso=uso) for uso in ("densidad", "dano")
    ):
        yield "Un producto de banano necesita los pogos por hectárea para la densidad y para el daño."
