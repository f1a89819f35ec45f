"""The tasks of a valuation. Ledgers are summed in parts, then each ramo is estimated, then all is put together.

Parts only read, and hand their results on through their jobs, so any of them can be run again.
"""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.db.models import Max, Min, Q

from nucleo.campos import a_json
from nucleo.memoria import Linea, memoria_a_json
from nucleo.models import Trabajo
from nucleo.services.trabajos import encolar, tarea
from nucleo.services.transacciones import bloquear, transaccion
from reservas.calculo.conceptos import SIN_RAMO, Concepto, Importe, Saldos, Segmento, reunir
from reservas.models import Apunte, Valuacion
from reservas.selectors.cierres import cierres_aprobados, huella_de_los_libros, saldos_de_los_ramos
from reservas.selectors.estimaciones import Estimador
from reservas.selectors.libros import FUENTES, sumar
from reservas.selectors.partidas import segmentos
from reservas.services.conciliacion import conciliar

Estado = Valuacion.Estado

FILAS_POR_PARTE = 500_000
SUMAS, ESTIMACIONES, UNION = range(3)
_DEL_RAMO = {"prevision": Concepto.PREVISION_DEL_RAMO, "bonificaciones": Concepto.BONIFICACIONES}


def _partes(valuacion: Valuacion) -> Iterator[tuple[str, dict[str, Any]]]:
    for clave, fuente in FUENTES.items():
        if valuacion.mes or not fuente.del_cierre:
            filas = fuente.filas(valuacion.corte).model._default_manager
            primera, ultima = (filas.aggregate(id_=extremo("pk"))["id_"] for extremo in (Min, Max))
            for desde in range(primera, ultima + 1, FILAS_POR_PARTE) if primera else ():
                yield fuente.nombre, {"fuente": clave, "ids": [desde, desde + FILAS_POR_PARTE - 1]}


def _segmentos() -> list[Segmento]:
    propios = {*segmentos(), *map(Segmento._make, Apunte.objects.values_list("moneda", "ramo").distinct())}
    return sorted(propios | {Segmento(segmento.moneda, SIN_RAMO) for segmento in propios})


@tarea("reservas.valuar")
def repartir_el_calculo(trabajo: Trabajo, id_: int) -> None:
    valuacion, usuario, comunes = Valuacion.objects.get(pk=id_), trabajo.usuario, {"id_": id_}
    huella = huella_de_los_libros(valuacion.corte) if valuacion.mes else []
    partes = list(_partes(valuacion))
    with transaccion():
        for nombre, argumentos in partes:
            encolar(_sumar, usuario, nombre, comunes | argumentos, padre=trabajo, etapa=SUMAS)
        if valuacion.mes:
            valuacion.huella, valuacion.conciliacion = huella, conciliar(usuario, padre=trabajo)
            valuacion.save(update_fields=["huella", "conciliacion"])
            for segmento in _segmentos():
                argumentos = comunes | {"clave": segmento.clave}
                encolar(_estimar, usuario, f"Reservas de {segmento}", argumentos, padre=trabajo, etapa=ESTIMACIONES)
        encolar(_unir, usuario, "Totales", comunes, padre=trabajo, etapa=UNION)


@tarea("reservas.sumar")
def _sumar(trabajo: Trabajo, id_: int, fuente: str, ids: list[int]) -> dict[str, Any]:
    return {"importes": list(sumar(FUENTES[fuente], Valuacion.objects.get(pk=id_).corte, Q(pk__range=ids)))}


def _resultados(trabajo: Trabajo) -> list[dict[str, Any]]:
    anteriores = Trabajo.objects.filter(padre=trabajo.padre_id, etapa__lt=trabajo.etapa).order_by("pk")
    return [resultado for resultado in anteriores.values_list("resultado", flat=True) if resultado]


def _importes(resultados: list[dict[str, Any]]) -> Iterator[Importe]:
    for moneda, ramo, concepto, importe in (uno for resultado in resultados for uno in resultado["importes"]):
        yield moneda, ramo, Concepto(concepto), Decimal(importe)


@tarea("reservas.estimar")
def _estimar(trabajo: Trabajo, id_: int, clave: str) -> dict[str, Any] | None:
    valuacion, segmento = Valuacion.objects.get(pk=id_), Segmento.de_clave(clave)
    libro, anterior = reunir(_importes(_resultados(trabajo))), valuacion.anterior
    de_libros = libro.get(segmento, Saldos())
    estimador = Estimador(
        segmento,
        valuacion.corte,
        Saldos(de_libros),
        anterior.libro.get(segmento, Saldos()) if anterior else Saldos(),
        valuacion.mes if anterior else None,
    )
    con_negocio = segmento in libro if segmento.ramo else any(otro.moneda == segmento.moneda for otro in libro)
    if not con_negocio and not estimador.apuntes.exists():
        return None
    estimador.estimar()
    return {
        "importes": [(*segmento, *par) for par in (estimador.saldos - de_libros).items()],
        "memorias": {clave: {nombre: memoria_a_json(memoria) for nombre, memoria in estimador.memorias.items()}},
        "avisos": estimador.avisos,
    }


@tarea("reservas.unir", atomica=True)
def _unir(trabajo: Trabajo, id_: int) -> None:
    valuacion, resultados = bloquear(Valuacion(pk=id_)), _resultados(trabajo)
    importes = list(_importes(resultados))
    memorias = {clave: suyas for resultado in resultados for clave, suyas in resultado.get("memorias", {}).items()}
    for saldo in saldos_de_los_ramos(valuacion.corte) if valuacion.mes else ():
        segmento, concepto = Segmento(saldo.moneda, saldo.ramo_contable), _DEL_RAMO[saldo.clave]
        importes.append((*segmento, concepto, saldo.saldo))
        lineas = memorias.setdefault(segmento.clave, {}).setdefault(concepto, [])
        lineas += memoria_a_json([Linea(saldo.nombre, saldo.saldo)])
    totales = ((*segmento, *par) for segmento, saldos in reunir(importes).items() for par in saldos.items())
    valuacion.importes = a_json(sorted(total for total in totales if total[-1]))
    valuacion.memorias = memorias
    valuacion.avisos = [aviso for resultado in resultados for aviso in resultado.get("avisos", ())]
    valuacion.estado = Estado.CALCULADA
    if valuacion.mes:
        corridas = Valuacion.objects.filter(mes=valuacion.mes, estado=Estado.CALCULADA)
        corridas.filter(pk__lt=id_).update(estado=Estado.SUSTITUIDA)
        if cierres_aprobados().filter(mes=valuacion.mes).exists():
            valuacion.estado = Estado.REPETICION
        elif corridas.exists():
            valuacion.estado = Estado.SUSTITUIDA
    valuacion.save()
