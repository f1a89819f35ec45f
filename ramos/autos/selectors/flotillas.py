"""A fleet's experience, the renewal adjustments that it indicates, and where its plan stands."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db.models import Max, Q, QuerySet

from nucleo import formato, reloj
from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.fechas import periodos_entre
from nucleo.memoria import Linea, Memoria
from nucleo.models import suma
from nucleo.series import SerieSinValor, valor_de_serie
from polizas.models import Cambio, Partida, Poliza
from polizas.selectors.cobranza import adeudo
from polizas.selectors.vigor import poliza_tras
from ramos.autos.calculo import claves as c
from ramos.autos.calculo import flotilla
from ramos.autos.calculo.descuentos import ajuste_por_experiencia_pct, permisible_pct
from ramos.autos.calculo.estadistica import mas, prima_devengada, unidades_expuestas
from ramos.autos.calculo.flotilla import Calculo
from ramos.autos.estudios import comun
from ramos.autos.estudios.flotilla import a_precios_del_ultimo_anio
from ramos.autos.ramo import AUTOS
from ramos.autos.selectors.experiencia import costos, vehiculos
from ramos.autos.selectors.polizas import fin_real
from reservas.puntos import SaldoDeReserva
from siniestros.models.siniestro import TERMINADOS, Estado

VIGENCIAS = 3
DIVIDENDO = "Dividendo"
METODOS = {"credibilidad": "Por credibilidad", "burning_cost": "Por burning cost"}
CONCEPTOS = {"dividendo": Partida.Concepto.DIVIDENDO, "retrospectiva": Partida.Concepto.AJUSTE}


def partidas_de_riesgo(poliza: Poliza) -> QuerySet[Partida]:
    """Tariff premium, without services bought from others."""
    externas = [clave for clave, cobertura in poliza.tarifa.coberturas.items() if cobertura.servicio_externo]
    return poliza.partidas.filter(concepto__in=Partida.DE_TARIFA).exclude(cobertura__in=externas)


def _devengadas(partidas: QuerySet[Partida], hasta: date) -> dict[int, Decimal]:
    por_inciso: dict[int, Decimal] = defaultdict(Decimal)
    for inciso, inicio, fin, importe in partidas.values_list("inciso", "desde", "hasta").annotate(
        total=suma("importe")
    ):
        por_inciso[inciso] += importe if fin <= hasta else prima_devengada(importe, inicio, fin, inicio, hasta)
    return por_inciso


def _factor_de_experiencia(poliza: Poliza) -> Decimal:
    return mas(ajuste_por_experiencia_pct(poliza.tarifa, poliza.contrato().datos))


def _indice(poliza: Poliza) -> Decimal | None:
    try:
        return valor_de_serie("inpc" if poliza.pais == "MX" else "ipc", poliza.dia(poliza.inicio))
    except SerieSinValor:
        return None


def _renglones(poliza: Poliza) -> list[Datos]:
    """One term by subgroup, at the premium it would have paid with no experience adjustment."""
    desde, hoy, indice = poliza.dia(poliza.inicio), reloj.hoy(), _indice(poliza)
    devengadas, factor = _devengadas(partidas_de_riesgo(poliza), hoy), _factor_de_experiencia(poliza)
    sumas: dict[str, dict[str, Any]] = defaultdict(lambda: defaultdict(int))
    for vehiculo in vehiculos(Poliza.objects.filter(pk=poliza.pk), desde, hoy + timedelta(days=1)):
        suyas = sumas[c.SUBGRUPOS.get(vehiculo.datos.get("subgrupo", ""), c.SUBGRUPOS["otros"])]
        suyas["unidades_expuestas"] += unidades_expuestas(vehiculo.dias(desde, hoy))
        suyas["prima_devengada"] += devengadas.pop(vehiculo.inciso, CERO) / factor
        suyas["num_siniestros"] += len({costo.siniestro for costo in vehiculo.costos})
        suyas["monto_siniestros"] += sum(costo.monto for costo in vehiculo.costos) * poliza.a_nuestro_cargo_pct / CIEN
    return [{"anio": desde.year, "subgrupo": nombre, "indice": indice, **suyas} for nombre, suyas in sumas.items()]


def _vigencias(poliza: Poliza | None) -> Iterator[Poliza]:
    for _ in range(VIGENCIAS):
        if poliza:
            yield poliza
            poliza = poliza.anterior


@dataclass(frozen=True)
class Historial:
    filas: Sequence[Datos]
    ajustes: dict[str, Calculo]  # by method, for those that the data allow
    avisos: list[str]


def historial_de(poliza: Poliza) -> Historial:
    """This term and the two before it."""
    actual, *anteriores = (_renglones(una) for una in _vigencias(poliza))
    filas: Sequence[Datos] = [*actual, *(fila for vigencia in anteriores for fila in vigencia)]
    avisos = []
    if all(fila["indice"] for fila in filas):
        filas = a_precios_del_ultimo_anio(filas)
    elif anteriores:
        avisos.append("Los años anteriores se suman sin actualizar: falta el índice de precios en «Series e índices».")
    tarifa, total, ajustes = poliza.tarifa, comun.medir(filas), {}
    inicio, fin = poliza.dia(poliza.inicio), fin_real(poliza)
    del_plazo = partidas_de_riesgo(poliza).aggregate(total=suma("importe"))["total"] / _factor_de_experiencia(poliza)
    anual = redondear(del_plazo * 12 / periodos_entre(inicio, fin)) if fin > inicio else CERO
    if anual > 0 and total.siniestralidad_pct is not None:
        credibilidad = flotilla.credibilidad_pct(tarifa.tablas["credibilidad"], total.siniestros)
        permisible = permisible_pct(tarifa, poliza.contrato().datos)
        ajustes["credibilidad"] = flotilla.por_experiencia(anual, permisible, total.siniestralidad_pct, credibilidad)
    monto, meses = comun.sumar(actual, "monto_siniestros"), periodos_entre(inicio, min(fin, reloj.hoy()))
    if anual > 0 and monto > 0 and meses > 0:
        iva = next(iter(tarifa.coberturas.values())).iva_pct or CERO
        ajustes["burning_cost"] = flotilla.burning_cost(monto, meses, anual, tarifa.parametros["alfa_burning_pct"], iva)
    return Historial(filas, ajustes, avisos)


@dataclass(frozen=True)
class Plan:
    """``saldo`` is the net premium still to post; negative returns it."""

    nombre: str
    memoria: Memoria
    saldo: Decimal


def plan_de(poliza: Poliza, corte: date | None = None) -> Plan | None:
    """As it stands, or as the books stood at a month's last day."""
    conocido = poliza.movimientos.filter(mes__lte=corte).aggregate(ultimo=Max("numero"))["ultimo"] if corte else None
    datos = poliza_tras(poliza, conocido).contrato.datos
    if not datos["plan"]:
        return None
    libros, hasta = Q(mes__lte=corte) if corte else Q(), corte + timedelta(days=1) if corte else reloj.hoy()
    devengada = redondear(sum(_devengadas(partidas_de_riesgo(poliza).filter(libros), hasta).values(), CERO))
    ocurridos = costos(Poliza.objects.filter(pk=poliza.pk), date.min, date.max, corte).values()
    siniestros = redondear(
        sum((uno.monto for suyos in ocurridos for uno in suyos), CERO) * poliza.a_nuestro_cargo_pct / CIEN
    )
    asentado = poliza.partidas.filter(libros, concepto=CONCEPTOS[datos["plan"]]).aggregate(total=suma("importe"))[
        "total"
    ]
    if datos["plan"] == "dividendo":
        calculo = flotilla.dividendo(
            devengada, siniestros, permisible_pct(poliza.tarifa, datos), datos["dividendo_pct"]
        )
        saldo = min(-calculo.importe - asentado, CERO)
        abonado = (Linea("Ya abonado", asentado), Linea("Por abonar", -saldo, total=True)) if asentado else ()
        return Plan(DIVIDENDO, (*calculo.memoria, *abonado), saldo)
    basica, minima, maxima = (
        None if datos[f"retro_{cual}_pct"] is None else devengada * datos[f"retro_{cual}_pct"] / CIEN
        for cual in ("basica", "minima", "maxima")
    )
    calculo = flotilla.retrospectiva(basica or CERO, siniestros, datos["retro_conversion"], CERO, minima, maxima)
    saldo = calculo.importe - devengada - asentado
    memoria = (
        Linea("Prima de tarifa devengada", devengada),
        *calculo.memoria,
        Linea("Ya cargado", -devengada - asentado, entradas="Prima de tarifa y ajustes anteriores"),
        Linea("Por cobrar (negativo: por devolver), antes de IVA", saldo, total=True),
    )
    return Plan("Prima retrospectiva", memoria, saldo)


def impedimento(poliza: Poliza, plan: Plan) -> str:
    """Why the plan cannot be settled now; empty if it can."""
    if min(poliza.fin, poliza.fin_efectivo) > reloj.ahora():
        return f"Es un avance: se liquida al terminar la vigencia, el {formato.fecha(fin_real(poliza))}."
    if not plan.saldo:
        return "No queda nada por liquidar."
    if poliza.datos["plan"] == "dividendo":
        if poliza.siniestros.exclude(estado__in=(*TERMINADOS, Estado.PAGADO)).exists():
            return "El dividendo espera a que se paguen los siniestros abiertos."
        if adeudo(poliza):
            return "El dividendo espera a que la prima esté pagada."
    return ""


def dividendos_por_abonar(corte: date) -> Iterator[SaldoDeReserva]:
    """Our share of what the fleets' dividends had accrued at a month's end and was not yet credited."""
    pactaron = Cambio.objects.filter(inciso=None, datos__plan="dividendo", movimiento__mes__lte=corte).values("poliza")
    saldos: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for poliza in Poliza.objects.filter(pk__in=pactaron, version__producto__ramo=AUTOS.clave).select_related(
        "version__producto"
    ):
        plan = plan_de(poliza, corte)
        if plan and plan.nombre == DIVIDENDO:
            propio = poliza.repartir_coaseguro(plan.saldo)[0][1] if poliza.es_lider else plan.saldo
            saldos[next(iter(poliza.tarifa.coberturas.values())).ramo_contable, poliza.moneda] -= propio
    for (ramo_contable, moneda), saldo in saldos.items():
        yield SaldoDeReserva("bonificaciones", "Dividendos de flotillas", ramo_contable, moneda, saldo)
