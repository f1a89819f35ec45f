"""A collective policy's certificados, printed, stored and zipped by two workers, against bare WeasyPrint."""

import json
from collections.abc import Iterator

from django.contrib.staticfiles import finders
from django.db import transaction

from benchmarks.banco import Banco, descartar_trabajos
from benchmarks.libro import productores
from benchmarks.medidas import Medida, cronometrar, ejecutar
from nucleo.models import Documento, Trabajo, Usuario
from nucleo.services import ejecucion
from polizas.models import Poliza
from polizas.services.certificados import pedir_certificado, pedir_certificados

CERTIFICADOS = 1000
MUESTRA = 100  # for each process of the baseline
TRABAJADORES = 2


def _html(usuario: Usuario, poliza: Poliza) -> list[str]:
    with transaction.atomic():
        paginas = [pedir_certificado(usuario, inciso).html for inciso in poliza.incisos.all()[:MUESTRA]]
        transaction.set_rollback(True)
    return paginas


def medir(banco: Banco) -> Iterator[Medida]:
    equipo, cuantos = banco.abrir(), banco.cuantos(CERTIFICADOS, 2)
    poliza = productores.preparar(equipo, productores.producto_agricola(), cuantos)()
    paginas, muestra = _html(equipo["capturista"], poliza), banco.carpeta / "certificados.json"
    muestra.write_text(json.dumps(paginas))
    desnudo = ejecutar(*[["benchmarks.imprenta", finders.find("nucleo/impresion.css"), muestra]] * TRABAJADORES)
    piso = sum(len(paginas) / float(segundos) for segundos in desnudo.salidas)

    lote = pedir_certificados(equipo["capturista"], poliza)  # the job that issuing queued
    descartar_trabajos()
    Trabajo.objects.filter(pk=lote.pk).update(estado=Trabajo.Estado.PENDIENTE)
    reparto, _ = cronometrar(lambda: ejecucion.ejecutar(lote.pk, propagar=True))
    trabajadores = ejecutar(*[["amparo", "trabajar", "--hasta-vaciar"]] * TRABAJADORES)
    lote.refresh_from_db()
    hechos = Documento.objects.filter(trabajo__padre=lote).exclude(archivo=None).count()
    if lote.estado != Trabajo.Estado.TERMINADO or hechos != cuantos:
        raise RuntimeError(f"{hechos} of {cuantos} certificados were printed. {lote.error}")

    segundos = reparto + trabajadores.segundos
    ritmo = cuantos / segundos
    yield Medida("certificates.time", segundos, "s", 90, cuantos / piso, f"{cuantos:,} PDFs and their ZIP")
    yield Medida(
        "certificates.rate", ritmo, "/s", 0.8 * piso, piso, f"{ritmo / piso:.0%} of WeasyPrint's", al_menos=True
    )
    yield Medida("certificates.memory", trabajadores.megabytes, "MB", 250, desnudo.megabytes, "the larger worker")
