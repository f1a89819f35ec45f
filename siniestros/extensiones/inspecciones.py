"""Where inspections join solicitudes, policies, claims and the shell."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef

from nucleo.models import Usuario
from nucleo.permisos import Rol, puede
from nucleo.puntos import BUSCADORES, MENU, PENDIENTES, EntradaDeMenu, Hallazgo, Pendiente
from polizas import puntos as de_polizas
from polizas.models import Solicitud
from siniestros import puntos
from siniestros.models import Inspeccion
from siniestros.models.inspecciones import tipos_de_acta
from siniestros.permisos import INSPECCIONAR, VER_INSPECCIONES
from siniestros.selectors.inspecciones import actas_firmadas, actas_vigentes, actas_visibles, inspecciones_por_hacer
from siniestros.services.inspecciones.asignacion import seguir_al_ajustador
from siniestros.views.inspecciones import panel, url_de_programar
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de

EN_EL_INICIO = 10

MENU.registrar(EntradaDeMenu("Siniestros", "Inspecciones", "siniestros:inspecciones", VER_INSPECCIONES, 30))
MENU.registrar(EntradaDeMenu("Siniestros", "Aplicación de campo", "siniestros:campo", INSPECCIONAR, 31))
de_polizas.paneles_de_solicitud.registrar(panel)
de_polizas.paneles_de_poliza.registrar(panel)
puntos.paneles_de_siniestro.registrar(panel)
puntos.al_asignar.registrar(seguir_al_ajustador)
puntos.actas.registrar(actas_firmadas)


@de_polizas.requisitos.registrar
def inspeccion_previa(solicitud: Solicitud) -> Iterator[str]:
    if (
        solicitud.tarifa.parametros["inspeccion_previa"]
        and tipos_de_acta(solicitud)
        and not actas_vigentes(solicitud).exists()
    ):
        yield "Falta el acta de la inspección previa."


@PENDIENTES.registrar
def visitas_por_hacer(usuario: Usuario) -> Iterator[Pendiente]:
    if puede(usuario, INSPECCIONAR):
        for una in inspecciones_por_hacer().filter(inspector=usuario)[:EN_EL_INICIO]:
            yield Pendiente(f"Levantar: {una.nombre.lower()}", una.url_de_campo, una.asunto, una.visita)


@PENDIENTES.registrar
def solicitudes_sin_inspector(usuario: Usuario) -> Iterator[Pendiente]:
    if not usuario.tiene(Rol.SUSCRIPTOR):
        return
    recibidas = Solicitud.objects.filter(estado=Solicitud.Estado.RECIBIDA)
    versiones = Version.objects.filter(pk__in=recibidas.values("version")).select_related("producto")
    exigen = [version for version in versiones if tarifa_de(version).parametros["inspeccion_previa"]]
    visitas = Inspeccion.objects.filter(solicitud=OuterRef("pk")).exclude(estado=Inspeccion.Estado.CANCELADA)
    esperan = recibidas.filter(~Exists(visitas), version__in=exigen).select_related("contratante").order_by("recibida")
    for solicitud in esperan[:EN_EL_INICIO]:
        yield Pendiente(
            f"Programar la inspección previa de {solicitud.folio}", url_de_programar(solicitud), solicitud.cliente
        )


@BUSCADORES.registrar
def actas_por_folio(usuario: Usuario, texto: str) -> Iterator[Hallazgo]:
    if texto.startswith("act-"):
        for acta in actas_visibles(usuario).filter(folio__startswith=texto.upper()).select_related("inspeccion")[:5]:
            yield Hallazgo("Acta", str(acta), acta.get_absolute_url(), acta.inspeccion.asunto)
