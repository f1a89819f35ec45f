"""The insurer's own fire claims and exposure, as the rows that the studies take."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from nucleo import reloj
from nucleo.campos import Campo, Datos, Esquema, Tipo, opcional
from nucleo.dinero import CERO, redondear
from nucleo.errores import DatosInvalidos
from nucleo.models import Usuario
from polizas.models import Tramo
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo.inciso import subramo, ubicacion
from ramos.incendio.campos.producto import PELIGROS
from siniestros.models import Siniestro
from siniestros.selectors.experiencia import Expuesto, exposicion_de_ramo, siniestros_de_ramo
from tarifas.contrato.comunes import MONEDA

ANIOS_PROPUESTOS, ANIOS_MAXIMOS = 5, 40


def filtros() -> Esquema:
    anio = reloj.hoy().year
    limites = {"minimo": anio - ANIOS_MAXIMOS, "maximo": anio}
    return (
        Campo("desde", "Desde el año", Tipo.ENTERO, defecto=anio - ANIOS_PROPUESTOS + 1, **limites),  # type: ignore[arg-type]
        Campo("hasta", "Hasta el año", Tipo.ENTERO, defecto=anio, **limites),  # type: ignore[arg-type]
        MONEDA,
    )


def filtros_de_siniestros() -> Esquema:
    return (*filtros(), opcional("causa", "Solo la causa", Tipo.OPCION, opciones=PELIGROS))


def periodo(criterios: Datos) -> tuple[date, date]:
    if criterios["hasta"] < criterios["desde"]:
        raise DatosInvalidos({"hasta": "El último año no puede ser anterior al primero."})
    return date(criterios["desde"], 1, 1), date(criterios["hasta"], 12, 31)


def _expuestos(desde: date, hasta: date, moneda: str) -> Iterator[Expuesto]:
    return (uno for uno in exposicion_de_ramo("incendio", desde, hasta) if uno.moneda == moneda)


def siniestros_con_su_valor(usuario: Usuario, criterios: Datos) -> Iterator[Datos]:
    """Each settled claim, ground up, with its policy's full value: as found where damaged, else as declared."""
    ajustes = {
        uno.siniestro_id: uno.ajuste["danos"]
        for uno in siniestros_de_ramo("incendio", *periodo(criterios))
        if uno.ajuste.get("danos") and uno.moneda == criterios["moneda"] and criterios["causa"] in (None, uno.causa)
    }
    siniestros = list(Siniestro.objects.filter(pk__in=ajustes).order_by("pk"))
    por_poliza = defaultdict(list)
    tramos = Tramo.objects.actuales().filter(poliza__in={uno.poliza_id for uno in siniestros})
    for tramo in tramos.select_related("inciso").defer("memoria"):
        por_poliza[tramo.poliza_id].append(tramo)
    for siniestro in siniestros:
        danos = ajustes[siniestro.pk]
        vigentes = (
            tramo for tramo in por_poliza[siniestro.poliza_id] if tramo.desde <= siniestro.ocurrencia < tramo.hasta
        )
        valores = {str(tramo.inciso.numero): tramo.datos["valor"] for tramo in vigentes}
        valores |= {dano["inciso"]: dano["valor_al_siniestro"] for dano in danos}
        perdida = sum(min(Decimal(dano["perdida"]), Decimal(dano["valor_al_siniestro"])) for dano in danos)
        yield {"numero": siniestro.folio, "siniestro": perdida, "valor_bienes": sum(map(Decimal, valores.values()))}


def valor_de_la_cartera(criterios: Datos) -> Datos:
    """Value times years in force, claim-free policies included, so that the rate comes out annual."""
    cobertura = criterios["causa"] if criterios["causa"] not in (None, c.EXPLOSION) else c.BASICA
    expuestos = (
        uno
        for uno in _expuestos(*periodo(criterios), criterios["moneda"])
        if cobertura in c.peligros_amparados([uno.cobertura])
    )
    return {
        "valor_cartera": redondear(sum((Decimal(uno.datos["valor"]) * uno.anios for uno in expuestos), CERO)) or None
    }


def _del_anio(anio: int, moneda: str) -> Iterator[Datos]:
    desde, hasta = date(anio, 1, 1), date(anio, 12, 31)
    tiempos: dict[str, dict[tuple[int, str], dict[int, Decimal]]] = defaultdict(
        lambda: defaultdict(lambda: defaultdict(Decimal))
    )
    valores: dict[str, Decimal] = defaultdict(Decimal)
    primas: dict[str, Decimal] = defaultdict(Decimal)
    for uno in _expuestos(desde, hasta, moneda):
        clave = subramo(uno.datos)
        primas[clave] += uno.prima_devengada
        if uno.cobertura == c.BASICA:
            tiempos[clave][uno.poliza_id, ubicacion(uno.datos)][uno.inciso_id] += uno.anios
            valores[clave] += Decimal(uno.datos["valor"]) * uno.anios
    siniestros: dict[str, dict[int, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for otro in siniestros_de_ramo("incendio", desde, hasta):
        if otro.moneda == moneda and otro.incurrido:
            siniestros[subramo(otro.datos)][otro.siniestro_id] += otro.incurrido
    for clave, lugares in tiempos.items():
        importes = list(siniestros[clave].values())
        if riesgos := round(sum((max(incisos.values()) for incisos in lugares.values()), CERO), 4):
            yield {
                "subramo": clave,
                "anio": anio,
                "num_riesgos": riesgos,
                "suma_asegurada": max(redondear(valores[clave]), Decimal("0.01")),
                "prima": primas[clave],
                "num_siniestros": len(importes),
                "siniestros": sum(importes, CERO),
                "mayor": max(importes, default=None),
                "menor": min(importes, default=None),
            }


def por_subramo(usuario: Usuario, criterios: Datos) -> Iterator[Datos]:
    """A risk is one location for one year; premium is earned and claims are incurred."""
    desde, hasta = periodo(criterios)
    for anio in range(desde.year, hasta.year + 1):
        yield from _del_anio(anio, criterios["moneda"])
