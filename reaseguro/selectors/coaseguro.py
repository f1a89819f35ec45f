"""What the insurer, as the leader of a coaseguro, has billed and paid on behalf of the other insurers."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import F, Q

from nucleo.dinero import CERO, CIEN, redondear, repartir
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro, Informe
from nucleo.models import suma
from polizas.models import Partida, Poliza
from siniestros.models import Asiento

Fila = list[Any]


def _entre_las_otras(poliza: Poliza, referencia: str, *importes: Decimal) -> Iterator[Fila]:
    pesos = [Decimal(otra["participacion_pct"]) for otra in poliza.coaseguro]
    for otra, *partes in zip(poliza.coaseguro, *(repartir(importe, pesos) for importe in importes), strict=True):
        if any(partes):
            yield [otra["aseguradora"], poliza.numero, referencia, *partes]


def _cuadro(titulo: str, textos: tuple[str, ...], importes: tuple[str, ...], filas: list[Fila], nota: str) -> Cuadro:
    sumas = (sum((fila[len(textos) + i] for fila in filas), CERO) for i in range(len(importes)))
    columnas = [*map(Columna, textos), *(Columna(uno, Unidad.DINERO) for uno in importes)]
    return Cuadro(titulo, columnas, sorted(filas), ["Total", *[""] * (len(textos) - 1), *sumas], nota)


def cuenta_de_coaseguro(moneda: str, desde: date, hasta: date) -> Informe:
    """Over accounting months, both included."""
    compartidas = Poliza.objects.filter(version__producto__moneda=moneda, participacion_pct__lt=CIEN)
    polizas = {una.pk: una for una in compartidas.defer("datos") if una.es_lider}
    partidas = Partida.objects.filter(poliza__in=compartidas, mes__range=(desde, hasta))
    primas = [
        fila
        for pk, folio, ajena in partidas.values_list("poliza", "movimiento__folio").annotate(
            t=suma(F("importe") - F("propio"))
        )
        if pk in polizas
        for fila in _entre_las_otras(polizas[pk], folio, ajena, redondear(ajena * polizas[pk].comision_pct / CIEN))
    ]
    asientos = Asiento.objects.filter(poliza__in=compartidas, mes__lte=hasta).values_list("poliza", "siniestro__folio")
    sumas = {"p": suma("por_otras", Q(mes__gte=desde)), "r": suma(F("reserva_total") - F("reserva"))}
    siniestros = [
        fila
        for pk, folio, pagado, pendiente in asientos.annotate(**sumas)
        if pk in polizas
        for fila in _entre_las_otras(polizas[pk], folio, pagado, pendiente)
    ]
    cuentas: dict[str, list[Decimal]] = defaultdict(lambda: [CERO] * 3)
    for nombre, _, _, prima, comision in primas:
        cuentas[nombre][0] += prima
        cuentas[nombre][1] += comision
    for nombre, _, _, pagado, _ in siniestros:
        cuentas[nombre][2] += pagado
    resumen = [[nombre, *cuenta, cuenta[1] + cuenta[2] - cuenta[0]] for nombre, cuenta in cuentas.items()]
    return Informe(
        "Cuenta de coaseguro",
        bloques=[
            _cuadro(
                "Por aseguradora",
                ("Aseguradora",),
                ("Prima suya", "Comisión a su cargo", "Siniestros a su cargo", "A nuestro favor"),
                resumen,
                "Un importe negativo es a su favor. Las remesas entre aseguradoras se llevan en la contabilidad.",
            ),
            _cuadro(
                "Siniestros",
                ("Aseguradora", "Póliza", "Siniestro"),
                ("Pagado por su cuenta", "Pendiente a su cargo"),
                siniestros,
                "Netos de salvamentos y recuperaciones. Lo pendiente es al terminar el periodo.",
            ),
            _cuadro(
                "Primas",
                ("Aseguradora", "Póliza", "Movimiento"),
                ("Prima suya", "Comisión a su cargo"),
                primas,
                "Prima neta emitida, esté o no cobrada.",
            ),
        ],
        moneda=moneda,
    )
