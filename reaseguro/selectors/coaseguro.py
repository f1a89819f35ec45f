"""The account that the insurer, as the leader of a coaseguro, keeps with each of the other insurers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import Count, F, QuerySet

from nucleo.dinero import CERO, CIEN, redondear, repartir
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro, Informe
from nucleo.models import suma
from nucleo.texto import plegar
from polizas.models import Partida, Poliza
from reaseguro.models import Remesa
from siniestros.models import Asiento


class Renglon(NamedTuple):
    """Every amount but ``prima`` is owed to us when positive. ``pendiente`` is not yet part of the balance."""

    aseguradora: str  # folded, so that capitals and accents do not open a second account
    mes: date
    textos: tuple[Any, str]
    prima: Decimal = CERO
    comision: Decimal = CERO
    pagado: Decimal = CERO
    remesa: Decimal = CERO
    pendiente: Decimal = CERO

    @property
    def saldo(self) -> Decimal:
        return self.comision + self.pagado + self.remesa - self.prima


def _compartidas() -> QuerySet[Poliza]:
    return Poliza.objects.filter(participacion_pct__lt=CIEN).defer("datos").order_by("pk")


def coaseguradoras() -> dict[str, str]:
    """Those that follow us on some policy: folded name → as it was last written."""
    nombres = (otra["aseguradora"] for una in _compartidas() if una.es_lider for otra in una.coaseguro)
    return dict(sorted({plegar(nombre): nombre for nombre in nombres}.items()))


def _entre_las_otras(poliza: Poliza, mes: date, folio: str, **importes: Decimal) -> Iterator[Renglon]:
    pesos = [Decimal(otra["participacion_pct"]) for otra in poliza.coaseguro]
    partes = {concepto: repartir(importe, pesos) for concepto, importe in importes.items()}
    for lugar, otra in enumerate(poliza.coaseguro):
        suyas = {concepto: todas[lugar] for concepto, todas in partes.items()}
        yield Renglon(plegar(otra["aseguradora"]), mes, (poliza.numero, folio), **suyas)


def _primas(polizas: Mapping[int, Poliza], partidas: QuerySet[Partida]) -> Iterator[Renglon]:
    """Commission is rounded on each posted line, as the journal's is."""
    movimientos: dict[tuple[int, date, str], dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    iguales = partidas.values_list("poliza", "mes", "movimiento__folio", "importe", "propio").annotate(n=Count("pk"))
    for pk, mes, folio, importe, propio, veces in iguales:
        if pk in polizas:
            importes = movimientos[pk, mes, folio]
            importes["prima"] += (importe - propio) * veces
            importes["comision"] += redondear((importe - propio) * polizas[pk].comision_pct / CIEN) * veces
    for (pk, mes, folio), importes in movimientos.items():
        yield from _entre_las_otras(polizas[pk], mes, folio, **importes)


def _siniestros(polizas: Mapping[int, Poliza], asientos: QuerySet[Asiento]) -> Iterator[Renglon]:
    """Payments are split month by month, so that periods add up. What is outstanding is split once, at the end."""
    por_siniestro = asientos.values_list("poliza", "siniestro__folio")
    for pk, folio, mes, pagado in asientos.values_list("poliza", "siniestro__folio", "mes").annotate(
        total=suma("por_otras")
    ):
        if pk in polizas:
            yield from _entre_las_otras(polizas[pk], mes, folio, pagado=pagado)
    for pk, folio, pendiente in por_siniestro.annotate(total=suma(F("reserva_total") - F("reserva"))):
        if pk in polizas:
            yield from _entre_las_otras(polizas[pk], date.max, folio, pendiente=pendiente)


def _renglones(moneda: str, hasta: date) -> Iterator[Renglon]:
    compartidas = _compartidas().filter(version__producto__moneda=moneda)
    polizas = {una.pk: una for una in compartidas if una.es_lider}
    yield from _primas(polizas, Partida.objects.filter(poliza__in=compartidas, mes__lte=hasta))
    yield from _siniestros(polizas, Asiento.objects.filter(poliza__in=compartidas, mes__lte=hasta))
    for una in Remesa.objects.filter(reasegurador=None, moneda=moneda, mes__lte=hasta):
        yield Renglon(plegar(una.coaseguradora), una.mes, (una.fecha, una.referencia), remesa=una.importe)


def _cuadro(
    titulo: str,
    textos: Sequence[Columna],
    importes: Sequence[str],
    lineas: Iterable[tuple[tuple[Any, ...], Sequence[Decimal]]],
    nota: str,
) -> Cuadro:
    """Lines with the same texts are added up, and those that come to nothing are left out."""
    sumas: dict[tuple[Any, ...], list[Decimal]] = defaultdict(lambda: [CERO] * len(importes))
    for llave, valores in lineas:
        sumas[llave] = [antes + valor for antes, valor in zip(sumas[llave], valores, strict=True)]
    totales = (sum((valores[lugar] for valores in sumas.values()), CERO) for lugar in range(len(importes)))
    return Cuadro(
        titulo,
        [Columna("Aseguradora"), *textos, *(Columna(uno, Unidad.DINERO) for uno in importes)],
        [[*llave, *valores] for llave, valores in sorted(sumas.items()) if any(valores)],
        ["Total", *[None] * len(textos), *totales],
        nota,
    )


def _en_el_resumen(uno: Renglon, desde: date) -> Sequence[Decimal]:
    if uno.mes < desde:
        return uno.saldo, CERO, CERO, CERO, CERO, uno.saldo
    return CERO, -uno.prima, uno.comision, uno.pagado, uno.remesa, uno.saldo


def cuenta_de_coaseguro(moneda: str, desde: date, hasta: date) -> Informe:
    """Over accounting months, both included. The total balance is that of the journal's account with coinsurers."""
    nombres, todos = coaseguradoras(), list(_renglones(moneda, hasta))
    periodo = [((nombres[uno.aseguradora], *uno.textos), uno) for uno in todos if uno.mes >= desde]
    cuadros = [
        _cuadro(
            "Por aseguradora",
            (),
            ("Saldo anterior", "Prima suya", "Comisión", "Siniestros", "Liquidaciones", "Saldo"),
            (((nombres[uno.aseguradora],), _en_el_resumen(uno, desde)) for uno in todos),
            "Positivo: nos debe. Negativo: le debemos.",
        ),
        _cuadro(
            "Siniestros",
            (Columna("Póliza"), Columna("Siniestro")),
            ("Pagado por su cuenta", "Pendiente a su cargo"),
            ((llave, (uno.pagado, uno.pendiente)) for llave, uno in periodo if uno.pagado or uno.pendiente),
            "Netos de salvamentos y recuperaciones. Lo pendiente es al terminar el periodo y no entra en el saldo.",
        ),
        _cuadro(
            "Primas",
            (Columna("Póliza"), Columna("Movimiento")),
            ("Prima suya", "Comisión a su cargo"),
            ((llave, (uno.prima, uno.comision)) for llave, uno in periodo if uno.prima or uno.comision),
            "Prima neta emitida, esté o no cobrada. Los recargos, los derechos y el IVA quedan con la líder.",
        ),
        _cuadro(
            "Liquidaciones",
            (Columna("Fecha", Unidad.FECHA), Columna("Referencia")),
            ("Le pagamos", "Nos pagó"),
            ((llave, (max(uno.remesa, CERO), max(-uno.remesa, CERO))) for llave, uno in periodo if uno.remesa),
            "",
        ),
    ]
    con_filas = [cuadro for cuadro in cuadros if cuadro.filas]
    vacia = f"No hay saldos ni movimientos en {moneda}. El coaseguro se captura en las condiciones de cada solicitud."
    return Informe(
        "Cuenta de coaseguro", bloques=con_filas or cuadros[:1], avisos=[] if con_filas else [vacia], moneda=moneda
    )
