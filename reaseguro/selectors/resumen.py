"""What was ceded, as tables for the pages of a contract, a policy, a claim and a preview."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from nucleo.dinero import CERO, CIEN
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro
from nucleo.models import suma
from polizas.models import Poliza
from reaseguro.models import Contrato, PrimaCedida, SiniestroCedido
from reaseguro.selectors.cesion import Plan
from reaseguro.selectors.cuentas import RESERVA, totales_por_mes
from siniestros.models import Siniestro

RETENCION = "Retención propia"


def _cuadro_de_primas(
    titulo: str, lineas: Iterable[tuple[int | None, Decimal, Decimal]], bruta: Decimal
) -> Cuadro | None:
    sumas: dict[int, list[Decimal]] = defaultdict(lambda: [CERO, CERO])
    for contrato, importe, comision in lineas:
        if contrato:
            sumas[contrato][0] += importe
            sumas[contrato][1] += comision
    if not sumas:
        return None
    nombres = Contrato.objects.filter(pk__in=sumas).order_by("orden", "pk").values_list("pk", "nombre")
    filas: list[list[Any]] = [[nombre, *sumas[id_]] for id_, nombre in nombres]
    filas.append([RETENCION, bruta - sum(prima for prima, _ in sumas.values()), None])
    return Cuadro(
        titulo,
        [
            Columna("Contrato"),
            Columna("Prima", Unidad.DINERO),
            Columna("Comisión", Unidad.DINERO),
            Columna("Parte", Unidad.PORCENTAJE),
        ],
        [[*fila, round(CIEN * fila[1] / bruta, 2) if bruta else None] for fila in filas],
        ["Prima bruta", bruta, sum(comision for _, comision in sumas.values()), None],
    )


def cuadro_de_plan(plan: Plan, bruta: Decimal) -> Cuadro | None:
    return _cuadro_de_primas("Cesión al reaseguro", (cambio[1:] for cambio in plan.cambios), bruta)


def cuadro_de_poliza(poliza: Poliza) -> Cuadro | None:
    lineas = (
        PrimaCedida.objects.filter(poliza=poliza)
        .values_list("contrato")
        .annotate(p=suma("importe"), c=suma("comision"))
    )
    return _cuadro_de_primas("", lineas, poliza.partidas.aggregate(total=suma("propio"))["total"])


def cuadro_de_siniestro(siniestro: Siniestro) -> Cuadro | None:
    lineas = SiniestroCedido.objects.filter(siniestro=siniestro).values_list("contrato__nombre", "capa")
    sumas = list(lineas.annotate(p=suma("pagado"), i=suma("incurrido")).order_by("contrato__orden", "capa"))
    cedidas = [
        (f"{nombre}, capa {capa}" if capa else nombre, pagado, incurrido)
        for nombre, capa, pagado, incurrido in sumas
        if nombre and (pagado or incurrido)
    ]
    if not cedidas:
        return None
    pagado_bruto = sum(pagado for _, capa, pagado, _ in sumas if not capa)
    incurrido_bruto = sum(incurrido for _, capa, _, incurrido in sumas if not capa)
    retenido = (
        RETENCION,
        pagado_bruto - sum(pagado for _, pagado, _ in cedidas),
        incurrido_bruto - sum(incurrido for _, _, incurrido in cedidas),
    )
    filas = [
        [nombre, pagado, incurrido - pagado, incurrido]
        for nombre, pagado, incurrido in (*cedidas, retenido, ("Bruto", pagado_bruto, incurrido_bruto))
    ]
    return Cuadro(
        "",
        [Columna("Contrato"), *(Columna(titulo, Unidad.DINERO) for titulo in ("Pagado", "Reserva", "Incurrido"))],
        filas[:-1],
        filas[-1],
        "Lo que se recupera por todo un evento o por stop loss se ve en cada contrato.",
    )


def cifras_de_contrato(contrato: Contrato) -> list[Cifra]:
    totales: dict[str, Decimal] = defaultdict(Decimal)
    for _, _, concepto, importe in totales_por_mes([contrato.pk]):
        totales[concepto] += importe
    cifras = []
    for concepto, importe in totales.items():
        favor = "A favor de los reaseguradores" if (importe > 0) != (concepto == RESERVA) else "A nuestro favor"
        cifras += [Cifra(concepto, abs(importe), nota=favor)] if importe else []
    return cifras


def recuperaciones_de(contrato: Contrato) -> Cuadro:
    """The fifty largest."""
    lineas = contrato.siniestros.values_list("siniestro__folio", "unidad", "capa")
    mayores = lineas.annotate(p=suma("pagado"), i=suma("incurrido")).exclude(p=0, i=0).order_by("-i")[:50]
    return Cuadro(
        "Mayores recuperaciones",
        [
            Columna("Siniestro o evento"),
            Columna("Capa", Unidad.ENTERO),
            *(Columna(uno, Unidad.DINERO) for uno in ("Pagado", "Incurrido")),
        ],
        [[folio or unidad, capa or None, *importes] for folio, unidad, capa, *importes in mayores],
    )
