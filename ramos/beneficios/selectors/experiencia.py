"""The insurer's own business-interruption premiums and claims, as the rows that the studies take."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet

from nucleo import reloj
from nucleo.campos import Campo, Datos, Esquema, Tipo
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.models import Usuario
from polizas.models import Pago, Partida, Poliza
from ramos.beneficios.calculo import vinculos
from ramos.beneficios.calculo.periodo import Lapso
from ramos.beneficios.calculo.suficiencia import umbral_de_mayores
from ramos.beneficios.estudios.estadistica import BASES, SOLO_INCENDIO
from ramos.incendio.calculo.catalogo import EXPLOSION
from ramos.incendio.selectors import experiencia as incendio
from siniestros.selectors.experiencia import siniestros_de_ramo
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de


class Grupo(NamedTuple):
    forma: str
    tipo_riesgo: str
    grupo_riesgos: str
    fraccion: str


def _grupo(poliza: Poliza) -> Grupo:
    """By the perils covered and paid for, which a form that follows the fire policy does not name."""
    tarifa, datos = poliza.tarifa, poliza.datos
    cubiertos = vinculos.peligros_posibles(tarifa, datos) & vinculos.peligros(datos["vinculos"])
    riesgos = cubiertos - {tarifa.tablas["riesgos"][0]["peligro"]}
    nombre = (
        SOLO_INCENDIO
        if not riesgos
        else "Incendio y explosión"
        if riesgos == {EXPLOSION}
        else "Incendio y otros riesgos"
    )
    tipo = tarifa.fila("tipos_riesgo", clave=poliza.datos["tipo_riesgo"])["nombre"]
    return Grupo(tarifa.parametros["forma"], tipo, nombre, poliza.datos.get("fraccion") or "")


def filtros_por_forma() -> Esquema:
    versiones = Version.objects.filter(producto__ramo="beneficios").exclude(estado=Version.Estado.BORRADOR)
    formas = sorted({tarifa_de(version).parametros["forma"] for version in versiones})
    return (Campo("forma", "Forma", Tipo.OPCION, opciones=dict(zip(formas, formas, strict=True))), *incendio.filtros())


def _polizas(criterios: Datos) -> tuple[QuerySet[Poliza], dict[int, Poliza]]:
    desde, hasta = incendio.periodo(criterios)
    del_ramo = Poliza.objects.filter(
        version__producto__ramo="beneficios", version__producto__moneda=criterios["moneda"]
    )
    polizas = del_ramo.filter(fin__date__gte=desde, inicio__date__lte=hasta)
    todas = polizas.select_related("version__producto")
    return polizas, {una.pk: una for una in todas if criterios.get("forma") in (None, una.tarifa.parametros["forma"])}


def _siniestros(criterios: Datos, polizas: dict[int, Poliza]) -> dict[tuple[Grupo, int, int], list[Decimal]]:
    """Paid and outstanding, by group, year and claim."""
    importes: dict[tuple[Grupo, int, int], list[Decimal]] = defaultdict(lambda: [CERO, CERO])
    for uno in siniestros_de_ramo("beneficios", *incendio.periodo(criterios)):
        if uno.poliza_id in polizas and uno.incurrido:
            suyos = importes[_grupo(polizas[uno.poliza_id]), uno.dia.year, uno.siniestro_id]
            suyos[:] = suyos[0] + uno.pagado, suyos[1] + uno.reserva
    return importes


def devengada(importe: Decimal, lapso: Lapso, anio: int) -> Decimal:
    """By days, up to today. A line with no length is earned on its day."""
    del_anio = Lapso(date(anio, 1, 1), min(date(anio + 1, 1, 1), reloj.hoy() + timedelta(1)))
    lapso = Lapso(lapso.desde, max(lapso.hasta, lapso.desde + timedelta(1)))
    return importe * lapso.dentro_de(del_anio).dias / lapso.dias


def estadistica(usuario: Usuario | None, criterios: Datos) -> Iterator[Datos]:
    """Only policies with a payment count. Their net premium, sum and number go to the year in which they start."""
    consulta, polizas = _polizas(criterios)
    anios = range(criterios["desde"], criterios["hasta"] + 1)
    pagadas = (
        set(Pago.objects.filter(poliza__in=consulta, reverso=None).values_list("poliza", flat=True)) & polizas.keys()
    )
    filas: dict[tuple[Grupo, int], dict[str, Any]] = defaultdict(lambda: defaultdict(Decimal))
    grupos = {llave: _grupo(polizas[llave]) for llave in pagadas}
    for llave, grupo in grupos.items():
        fila = filas[grupo, polizas[llave].dia(polizas[llave].inicio).year]
        fila["num_riesgos"] += 1
        fila["suma_asegurada"] += polizas[llave].suma_asegurada
    for llave, desde, hasta, propio in Partida.objects.filter(poliza__in=consulta).values_list(
        "poliza", "desde", "hasta", "propio"
    ):
        if llave in pagadas:
            poliza = polizas[llave]
            importe, plazo = (
                propio * CIEN / poliza.participacion_pct,
                Lapso(poliza.dia(poliza.inicio), poliza.dia(poliza.fin)),
            )
            filas[grupos[llave], plazo.desde.year]["prima_pagada"] += importe / max(plazo.meses / 12, 1)
            for anio in anios:
                if parte := devengada(importe, Lapso(desde, hasta), anio):
                    filas[grupos[llave], anio]["prima_devengada"] += parte
    siniestros = _siniestros(criterios, polizas)
    pagos: dict[tuple[str, ...], list[Decimal]] = defaultdict(list)
    for (grupo, _, _), (pagado, _) in siniestros.items():
        pagos[grupo[:3]] += [pagado] if pagado else []
    umbrales = {clave: umbral_de_mayores(importes) for clave, importes in pagos.items() if importes}
    for (grupo, anio, _), (pagado, pendiente) in siniestros.items():
        fila = filas[grupo, anio]
        fila["pendiente"] += pendiente
        fila["num_pendientes"] += not pagado
        if pagado:
            clase = "mayores" if pagado > umbrales[grupo[:3]] else "menores"
            fila[clase] += pagado
            fila[f"num_{clase}"] += 1
    ceros = dict.fromkeys(
        ("num_riesgos", "suma_asegurada", "prima_pagada", "prima_devengada", "num_menores", "menores"), CERO
    )
    for (grupo, anio), fila in sorted(filas.items()):
        if anio in anios:
            yield {
                **grupo._asdict(),
                "anio": anio,
                **ceros,
                **{clave: redondear(valor) for clave, valor in fila.items()},
            }


def _por_anio(usuario: Usuario, criterios: Datos) -> Iterator[tuple[str, int, Datos]]:
    totales: dict[tuple[str, int], dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for fila in estadistica(usuario, criterios):
        total, con_pendientes = totales[fila["tipo_riesgo"], fila["anio"]], criterios["base_siniestros"] == "ocurridos"
        for clave in ("num_riesgos", "suma_asegurada"):
            total[clave] += fila[clave]
        total["prima"] += fila[criterios["base_prima"]]
        total["siniestros"] += fila["menores"] + fila.get("mayores", 0) + fila.get("pendiente", 0) * con_pendientes
        total["num_siniestros"] += (
            fila["num_menores"] + fila.get("num_mayores", 0) + fila.get("num_pendientes", 0) * con_pendientes
        )
    return ((tipo, anio, total) for (tipo, anio), total in totales.items())


def filtros_con_bases() -> Esquema:
    return (*filtros_por_forma(), *BASES)


def para_suficiencia(usuario: Usuario, criterios: Datos) -> Iterator[Datos]:
    for tipo, anio, total in _por_anio(usuario, criterios):
        cifras = {("prima_emitida" if clave == "prima" else clave): valor for clave, valor in total.items()}
        yield {"tipo_riesgo": tipo, "anio": anio, **cifras}


def para_el_modelo_aleman(usuario: Usuario, criterios: Datos) -> Iterator[Datos]:
    """Each tipo de riesgo is a libro. A year in which no policy started has no sum to rate."""
    return (
        {"libro": tipo, "anio": anio, **total}
        for tipo, anio, total in _por_anio(usuario, criterios)
        if total["suma_asegurada"]
    )


def siniestros_pagados(usuario: Usuario, criterios: Datos) -> Iterator[Datos]:
    return ({"siniestro": pagado} for pagado, _ in _siniestros(criterios, _polizas(criterios)[1]).values() if pagado)


def cartera(criterios: Datos) -> Datos:
    """The risks and the earned premium that those claims belong to."""
    filas = list(estadistica(None, criterios))
    totales = {"num_riesgos": "num_riesgos", "prima": "prima_devengada"}
    return {opcion: sum(fila[columna] for fila in filas) or None for opcion, columna in totales.items()}
