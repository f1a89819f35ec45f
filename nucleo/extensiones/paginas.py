"""nucleo's own menu entries, home-page work and search."""

from collections.abc import Iterator
from datetime import timedelta

from nucleo import reloj
from nucleo.models import Aprobacion, Trabajo, Usuario
from nucleo.permisos import ADMINISTRAR, BUSCAR_PERSONAS, VER_APROBACIONES, VER_TRABAJOS, puede
from nucleo.puntos import BUSCADORES, MENU, PENDIENTES, EntradaDeMenu, Hallazgo, Pendiente
from nucleo.selectors.autoridad import aprobaciones_por_resolver, plazos_abiertos
from nucleo.selectors.personas import con_texto, personas_visibles
from nucleo.selectors.trabajos import trabajos_visibles

MOSTRADOS = 15
NOTICIA_VIGENTE = timedelta(days=3)

MENU.registrar(EntradaDeMenu("", "Aprobaciones", "nucleo:aprobaciones", VER_APROBACIONES, 10))
MENU.registrar(EntradaDeMenu("", "Personas", "nucleo:personas", BUSCAR_PERSONAS, 20))
MENU.registrar(EntradaDeMenu("Administración", "Trabajos", "nucleo:trabajos", VER_TRABAJOS, 80))


@PENDIENTES.registrar
def plazos(usuario: Usuario) -> Iterator[Pendiente]:
    for plazo in plazos_abiertos(usuario)[:MOSTRADOS]:
        yield Pendiente(plazo.titulo, plazo.url, plazo.detalle, plazo.vence)


@PENDIENTES.registrar
def aprobaciones(usuario: Usuario) -> Iterator[Pendiente]:
    if not puede(usuario, VER_APROBACIONES):
        return
    for una in aprobaciones_por_resolver(usuario)[:MOSTRADOS]:
        yield Pendiente(f"Aprobar: {una.titulo}", una.get_absolute_url(), f"La pidió {una.creado_por}")
    resueltas = Aprobacion.objects.filter(creado_por=usuario, resuelta__gte=reloj.ahora() - NOTICIA_VIGENTE)
    for una in resueltas.select_related("resuelta_por").order_by("-resuelta")[:5]:
        yield Pendiente(f"{una.get_estado_display()}: {una.titulo}", una.url, f"La resolvió {una.resuelta_por}")


@PENDIENTES.registrar
def trabajos_fallidos(usuario: Usuario) -> Iterator[Pendiente]:
    if not puede(usuario, VER_TRABAJOS):
        return
    fallidos = trabajos_visibles(usuario).filter(estado=Trabajo.Estado.FALLIDO).defer("argumentos")
    for trabajo in (fallidos if puede(usuario, ADMINISTRAR) else fallidos.filter(usuario=usuario))[:5]:
        yield Pendiente(f"Falló: {trabajo}", trabajo.get_absolute_url(), trabajo.error[:160])


@BUSCADORES.registrar
def personas(usuario: Usuario, texto: str) -> Iterator[Hallazgo]:
    if puede(usuario, BUSCAR_PERSONAS):
        for una in con_texto(personas_visibles(usuario), texto)[:10]:
            detalle = " · ".join(filter(None, [una.identificacion, una.municipio]))
            yield Hallazgo("Persona", una.nombre, una.get_absolute_url(), detalle)
