"""Certificados individuales: one on demand, or a policy's worth in lots that workers share, ending in one ZIP."""

import zipfile
from tempfile import TemporaryFile

from django.db.models import QuerySet

from nucleo.errores import ErrorDeNegocio, SinPermiso
from nucleo.models import Archivo, Documento, Trabajo, Usuario, referencia
from nucleo.permisos import exigir
from nucleo.services.archivos import acceso, guardar_archivo, leer_archivo
from nucleo.services.correo import enviar_correo
from nucleo.services.documentos import imprimir, pedir_documento, pedir_lote
from nucleo.services.trabajos import avanzar, encolar, tarea
from polizas.documentos.certificados import CERTIFICADO, Certificados
from polizas.documentos.polizas import ve_la_poliza
from polizas.efecto import Efecto
from polizas.models import Inciso, Movimiento, Poliza, Tramo
from polizas.permisos import CAPTURAR
from polizas.selectors.titulares import titular_desde

POR_LOTE = 25
ZIP = acceso(
    "polizas.certificados",
    lambda usuario, poliza: ve_la_poliza(usuario, poliza) and not titular_desde(usuario, poliza.pk),
)


def pedir_certificado(usuario: Usuario, inciso: Inciso) -> Documento:
    if not CERTIFICADO.puede_ver(usuario, inciso):
        raise SinPermiso("Ese certificado no es suyo.")
    if clave := Certificados(inciso.poliza, [inciso]).claves().get(inciso):
        return pedir_documento(usuario, CERTIFICADO, inciso, clave=clave)
    raise ErrorDeNegocio(f"El inciso {inciso.numero} quedó anulado y no tiene certificado.")


def _encolar(usuario: Usuario, poliza: Poliza, todos: bool, avisar: bool) -> Trabajo:
    return encolar(
        _repartir,
        usuario,
        f"Certificados de la póliza {poliza.numero}",
        {"poliza": poliza.pk, "movimiento": poliza.ultimo, "todos": todos, "avisar": avisar},
        clave=f"certificados:{poliza.pk}:{poliza.ultimo}:{todos}",
        objeto=poliza,
        url=poliza.get_absolute_url(),
        prioridad=-1,
    )


def pedir_certificados(usuario: Usuario, poliza: Poliza) -> Trabajo:
    exigir(usuario, CAPTURAR)
    if not ve_la_poliza(usuario, poliza):
        raise SinPermiso("Esa póliza no es de un cliente suyo.")
    return _encolar(usuario, poliza, todos=True, avisar=False)


def tras_el_movimiento(efecto: Efecto) -> None:
    """A collective policy gets its certificados unasked: all at issue, and afterwards those of the incisos touched."""
    poliza, movimiento = efecto.poliza, efecto.movimiento
    if not efecto.tramos or movimiento.tipo == Movimiento.Tipo.CANCELACION:
        return
    con_asegurados = any(tramo.asegurado_id for tramo in efecto.tramos)
    if con_asegurados or (poliza.ramo.un_inciso_por_siniestro and poliza.incisos.filter(numero__gt=1).exists()):
        _encolar(efecto.usuario, poliza, todos=not movimiento.numero, avisar=True)


def _en_vigor(poliza: int) -> QuerySet[Tramo]:
    return Tramo.objects.filter(poliza=poliza).actuales().filter(hasta=Poliza.objects.get(pk=poliza).fin)


@tarea("polizas.certificados", atomica=True)
def _repartir(trabajo: Trabajo, poliza: int, movimiento: int, todos: bool, avisar: bool) -> None:
    tramos = _en_vigor(poliza) if todos else _en_vigor(poliza).filter(movimiento__numero=movimiento)
    incisos = list(tramos.order_by("inciso__numero").values_list("inciso", flat=True))
    for inicio in range(0, len(incisos), POR_LOTE):
        lote = {"poliza": poliza, "incisos": incisos[inicio : inicio + POR_LOTE], "avisar": avisar}
        encolar(_imprimir_lote, trabajo.usuario, f"Certificados, desde el {inicio + 1}", lote, padre=trabajo)
    if todos and incisos:
        argumentos = {"poliza": poliza, "movimiento": movimiento, "incisos": incisos}
        encolar(_empacar, trabajo.usuario, "Certificados en un ZIP", argumentos, padre=trabajo, etapa=1)


@tarea("polizas.imprimir_certificados")
def _imprimir_lote(trabajo: Trabajo, poliza: int, incisos: list[int], avisar: bool) -> None:
    suya = Poliza.objects.select_related("version__producto", "oficina").get(pk=poliza)
    lote = Certificados(suya, list(suya.incisos.filter(pk__in=incisos).select_related("asegurado")))
    pedidos = pedir_lote(trabajo, CERTIFICADO, lote.claves(), lote.contexto)
    for hechos, (inciso, documento) in enumerate(pedidos.items(), 1):
        imprimir(documento)
        if avisar and inciso.asegurado:
            texto = f"{inciso.asegurado.nombre}:\n\nLe enviamos su certificado individual {inciso.folio}."
            asunto, clave = f"Su certificado {inciso.folio}", f"certificado:{documento.pk}"
            enviar_correo(trabajo.usuario, inciso.asegurado.correo, asunto, texto, [documento], clave=clave)
        if hechos % 5 == 0:
            avanzar(trabajo, hechos, len(incisos))


@tarea("polizas.empacar_certificados")
def _empacar(trabajo: Trabajo, poliza: int, movimiento: int, incisos: list[int]) -> None:
    suya = Poliza.objects.get(pk=poliza)
    nombre = f"Certificados {suya.numero}{f', movimiento {movimiento}' if movimiento else ''}.zip".replace("/", "-")
    if Archivo.objects.filter(objeto=referencia(suya), nombre=nombre).exists():
        return
    with TemporaryFile() as temporal:
        with zipfile.ZipFile(temporal, "w") as paquete:
            for inicio in range(0, len(incisos), 500):
                objetos = [referencia(Inciso(pk=inciso)) for inciso in incisos[inicio : inicio + 500]]
                listos = Documento.objects.filter(tipo=CERTIFICADO.clave, objeto__in=objetos, archivo__isnull=False)
                ultimos = {uno.objeto: uno.archivo for uno in listos.select_related("archivo").order_by("pk")}
                for archivo in filter(None, map(ultimos.get, objetos)):
                    paquete.writestr(archivo.nombre, leer_archivo(archivo))
        guardar_archivo(trabajo.usuario, suya, ZIP, nombre, temporal, "application/zip")
