"""The book in force, rated again under another tariff."""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from django.db.models import F, OuterRef, Q, Subquery, TextField
from django.db.models.functions import Cast

from nucleo import reloj
from nucleo.campos import Esquema, de_json
from nucleo.errores import ErrorDeNegocio
from nucleo.models import suma
from nucleo.series import lector_de_series
from polizas.models import CoberturaDeTramo, Poliza, Tramo
from polizas.services.valuacion import validar_lo_que_aplica
from tarifas.calculo.impacto import Recalculo
from tarifas.contrato import registro
from tarifas.contrato.ajuste import prima_de
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato
from tarifas.models import Producto

AVISAR_CADA = 5000


def recalcular_cartera(producto: Producto, tarifa: Tarifa, avanzar: Callable[[int, int], None]) -> Iterator[Recalculo]:
    """Each inciso in force, or on a policy about to start: its stored annual tariff premium, and the new one."""
    ahora, ramo, serie = reloj.ahora(), registro.ramo(producto.ramo), lector_de_series()
    calendario = Poliza()
    calendario.tarifa = tarifa
    campos_de_poliza = ramo.campos_poliza(tarifa)

    @lru_cache(maxsize=1024)
    def general(datos: str) -> tuple[dict[str, object], Esquema]:
        tipados = de_json(campos_de_poliza, json.loads(datos))
        return tipados, ramo.campos_inciso(tarifa, tipados)

    primas = (
        CoberturaDeTramo.objects.filter(tramo=OuterRef("pk")).values("tramo").annotate(total=suma("prima_de_tarifa"))
    )
    tramos = Tramo.objects.actuales().filter(
        Q(desde__lte=ahora) | Q(desde=F("poliza__inicio")),
        poliza__version__producto=producto,
        hasta__gt=ahora,
        solo_obligatorias=False,
    )
    filas = list(
        tramos.order_by("poliza", "inciso").values_list(
            "poliza__numero",
            "poliza__inicio",
            "poliza__fin",
            Cast("poliza__datos", TextField()),
            "descripcion",
            Cast("datos", TextField()),
            Subquery(primas.values("total")),
        )
    )
    hechos = 0
    for (numero, inicio, fin, de_poliza), grupo in groupby(filas, key=itemgetter(0, 1, 2, 3)):
        tipados, esquema = general(de_poliza)
        contrato = Contrato(tarifa, calendario.dia(inicio), calendario.dia(fin), tipados, serie)
        incisos = [(descripcion, json.loads(datos), antes) for *_, descripcion, datos, antes in grupo]
        if ramo.interdependiente:
            contrato = replace(contrato, incisos=[de_json(esquema, datos) for _, datos, _ in incisos])
        for descripcion, datos, antes in incisos:
            try:
                despues = prima_de(ramo, contrato, validar_lo_que_aplica(esquema, datos))
            except ErrorDeNegocio as error:
                yield Recalculo(numero, descripcion, antes, None, str(error))
            else:
                yield Recalculo(numero, descripcion, antes, despues)
            hechos += 1
            if hechos % AVISAR_CADA == 0:
                avanzar(hechos, len(filas))
