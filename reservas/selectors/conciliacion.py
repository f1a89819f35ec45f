"""Proofs from the stored rows. Each asks the database for the rows that fail, and names every one."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from django.apps import apps
from django.db.models import CharField, Exists, F, OuterRef, Q

from nucleo.formato import dinero
from nucleo.models import Contador, Documento
from nucleo.services.archivos import AlmacenNoDisponible, abrir_archivo
from nucleo.services.folios import como_folio
from polizas.models import Movimiento, Partida, Poliza, Tramo
from polizas.models.cobranza import Aplicacion, Devolucion, EstadoDeRecibo, Pago, Parte, Recibo
from polizas.selectors.cartera_por_cobrar import suma_de
from reaseguro.models import PrimaCedida
from reaseguro.selectors import cuadre
from reservas.calculo.conceptos import Concepto, restar, reunir
from reservas.selectors.cierres import cierres_aprobados
from reservas.selectors.libros import FUENTES, sumar
from reservas.selectors.partidas import segmentos
from siniestros.selectors.conciliacion import descuadres, limites_rebasados

_FOLIO = re.compile(r"(.+)-(\d{6,})").fullmatch


def primas_y_recibos() -> Iterator[str]:
    movimientos = Movimiento.objects.annotate(
        asentada=suma_de(Partida.objects.all(), "movimiento"),
        facturada=suma_de(Recibo.objects.all(), "movimiento", "neta"),
    )
    for uno in movimientos.exclude(asentada=F("prima"), facturada=F("prima")):
        yield (
            f"{uno}: su prima es {dinero(uno.prima)}, sus partidas suman {dinero(uno.asentada)}"
            f" y sus recibos {dinero(uno.facturada)}."
        )
    for recibo in Recibo.objects.exclude(total=F("neta") + F("recargo") + F("derecho") + F("iva")):
        yield f"{recibo}: su total, {dinero(recibo.total)}, no es la suma de sus conceptos."


def _pagos_mal_aplicados() -> Iterator[str]:
    """Money may be left over only while its payer owes nothing."""
    estados = EstadoDeRecibo.objects.filter(poliza=OuterRef("poliza"))
    debe = Q(Exists(estados.filter(saldo__gt=F("saldo_del_subsidio"))), parte=Parte.CONTRATANTE)
    debe |= Q(Exists(estados.filter(saldo_del_subsidio__gt=0)), parte=Parte.SUBSIDIO)
    pagos = Pago.objects.annotate(aplicado=suma_de(Aplicacion.objects.all(), "pago"))
    descuadrado = Q(aplicado__gt=F("importe")) | Q(aplicado__lt=0) | (Q(aplicado__lt=F("importe")) & debe)
    for pago in pagos.filter(descuadrado, reverso=None):
        yield f"{pago}: es de {dinero(pago.importe)} y tiene aplicados {dinero(pago.aplicado)}."
    for pago in pagos.exclude(reverso=None).exclude(aplicado=0):
        yield f"{pago}: se revirtió y aún tiene aplicados {dinero(pago.aplicado)}."
    devoluciones = Devolucion.objects.annotate(aplicado=suma_de(Aplicacion.objects.all(), "devolucion"))
    for devolucion in devoluciones.exclude(aplicado=F("importe")):
        yield f"{devolucion}: es de {dinero(devolucion.importe)} y la respaldan {dinero(devolucion.aplicado)}."


def _ceses_mal_derivados() -> Iterator[str]:
    a_tiempo = Aplicacion.objects.filter(parte=Parte.CONTRATANTE, efectiva__lt=OuterRef("estado__limite"))
    recibos = Recibo.objects.annotate(falta=F("total") - F("subsidio") - suma_de(a_tiempo, "recibo"))
    en_vigor = Q(poliza__cancelada=None, estado__limite__lt=F("poliza__fin"))
    en_vigor |= Q(estado__limite__lt=F("poliza__cancelada"))
    sin_marca = Q(en_vigor, falta__gt=0, estado__cesa=None)
    for recibo in recibos.filter(sin_marca | Q(falta__lte=0, estado__cesa__isnull=False)):
        if not all(concepto["obligatoria"] for concepto in recibo.conceptos):
            yield f"{recibo}: su cesación por falta de pago no corresponde a lo abonado dentro del plazo."


def pagos_y_saldos() -> Iterator[str]:
    yield from _pagos_mal_aplicados()
    aplicaciones = Aplicacion.objects.all()
    recibos = Recibo.objects.annotate(debe=F("total") - suma_de(aplicaciones, "recibo") + suma_de(aplicaciones, "nota"))
    for recibo in recibos.filter(Q(estado=None) | ~Q(estado__saldo=F("debe")) | Q(total__gt=0, subsidio=0, debe__lt=0)):
        yield f"{recibo}: sus abonos dejan {dinero(recibo.debe)}, que no es su saldo registrado."
    yield from _ceses_mal_derivados()


def certificados_y_poliza() -> Iterator[str]:
    al_final = Tramo.objects.actuales().filter(hasta=OuterRef("fin"), solo_obligatorias=False)
    polizas = Poliza.objects.annotate(
        primas=suma_de(Partida.objects.all(), "inciso__poliza"), sumas=suma_de(al_final, "poliza", "suma_asegurada")
    )
    for poliza in polizas.exclude(primas=F("prima"), sumas=F("suma_asegurada")):
        yield (
            f"{poliza}: tiene {dinero(poliza.prima)} de prima y {dinero(poliza.suma_asegurada)} de suma; sus"
            f" certificados suman {dinero(poliza.primas)} y {dinero(poliza.sumas)}."
        )


def _lineas_mal_valuadas(modelo: Any) -> Iterator[str]:
    columnas, conocidos = ("dia_desde", "dia_hasta", "desde", "hasta", "moneda", "ramo_contable"), set(segmentos())
    for valores in modelo.objects.values_list(*columnas).distinct():
        dia_desde, dia_hasta, desde, hasta, *segmento = valores
        if (desde.toordinal(), hasta.toordinal()) != (dia_desde, dia_hasta) or tuple(segmento) not in conocidos:
            lineas = modelo.objects.filter(**dict(zip(columnas, valores, strict=True)))
            for linea in lineas.select_related("movimiento", "inciso"):
                yield f"{linea.movimiento}, inciso {linea.inciso.numero}: no se devenga en su plazo o en su ramo."


def devengada_y_emitida() -> Iterator[str]:
    """Every line earns over its own term, and the last close's earned and unearned add up to what is written."""
    yield from _lineas_mal_valuadas(Partida)
    yield from _lineas_mal_valuadas(PrimaCedida)
    if cierre := cierres_aprobados().last():
        hoy = reunir(uno for clave in ("primas", "no_devengada") for uno in sumar(FUENTES[clave], cierre.corte))
        for segmento, cambio in restar(hoy, cierre.libro).items():
            for concepto in (Concepto.EMITIDA, Concepto.NO_DEVENGADA):
                if cambio[concepto]:
                    diferencia = dinero(cambio[concepto])
                    yield f"{cierre}, {segmento}: «{concepto.etiqueta}» difiere en {diferencia} de sus partidas."


def _folios_usados() -> dict[str, set[int]]:
    """Any text column named for a folio, or a policy's number. A document only repeats its subject's."""
    usados = defaultdict(set)
    for modelo in apps.get_models():
        for campo in modelo._meta.concrete_fields:
            es_folio = campo.name.startswith("folio") or (modelo is Poliza and campo.name == "numero")
            if es_folio and isinstance(campo, CharField) and modelo is not Documento:
                for partes in map(_FOLIO, modelo._default_manager.values_list(campo.name, flat=True).iterator(10_000)):
                    if partes:
                        usados[partes[1]].add(int(partes[2]))
    return usados


def folios_sin_huecos() -> Iterator[str]:
    """Counters are read first, so that folios taken meanwhile are not missed."""
    contadores = list(Contador.objects.order_by("serie"))
    usados = _folios_usados()
    for contador in contadores:
        for numero in sorted(set(range(1, contador.ultimo + 1)) - usados[contador.serie]):
            yield f"Falta el folio {como_folio(contador.serie, numero)}."


def documentos_integros() -> Iterator[str]:
    for documento in Documento.objects.exclude(archivo=None).select_related("archivo").iterator(2000):
        assert documento.archivo is not None
        try:
            with abrir_archivo(documento.archivo) as flujo:
                if hashlib.sha256(flujo.read()).hexdigest() != documento.archivo.sha256:
                    yield f"{documento}: el PDF guardado no coincide con su huella."
        except AlmacenNoDisponible:
            yield f"{documento}: no se pudo leer su PDF del almacén."


class Prueba(NamedTuple):
    nombre: str
    fallas: Callable[[], Iterable[str]]


PRUEBAS = {
    "recibos": Prueba("La prima asentada es la de los recibos", primas_y_recibos),
    "pagos": Prueba("Lo pagado es lo aplicado más los saldos a favor", pagos_y_saldos),
    "reaseguro": Prueba("Lo cedido más lo retenido es el bruto", cuadre.descuadres),
    "certificados": Prueba("Los certificados suman su póliza", certificados_y_poliza),
    "devengo": Prueba("Lo devengado más lo no devengado es lo emitido", devengada_y_emitida),
    "limites": Prueba("Ningún pago rebasa su límite", limites_rebasados),
    "siniestros": Prueba("El libro de siniestros cuadra con sus pagos y reservas", descuadres),
    "folios": Prueba("Los folios no tienen huecos", folios_sin_huecos),
    "documentos": Prueba("Cada PDF coincide con su huella", documentos_integros),
}


def fallas() -> list[str]:
    """Every check, in this process."""
    return [falla for prueba in PRUEBAS.values() for falla in prueba.fallas()]
