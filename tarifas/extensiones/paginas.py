"""Menu entries, home-page work and search."""

from collections.abc import Iterator

from nucleo import formato
from nucleo.models import Usuario
from nucleo.permisos import puede
from nucleo.puntos import BUSCADORES, MENU, PENDIENTES, EntradaDeMenu, Hallazgo, Pendiente
from nucleo.texto import plegar
from tarifas.permisos import APROBAR_VERSIONES, VER_ESTUDIOS, VER_PRODUCTOS
from tarifas.selectors.productos import borradores, es_autor, productos_instalados

MENU.registrar(EntradaDeMenu("Tarifas", "Productos", "tarifas:productos", VER_PRODUCTOS, 10))
MENU.registrar(EntradaDeMenu("Tarifas", "Estudios", "tarifas:estudios", VER_ESTUDIOS, 20))


@PENDIENTES.registrar
def _borradores(usuario: Usuario) -> Iterator[Pendiente]:
    for version in borradores()[:8] if puede(usuario, APROBAR_VERSIONES) else ():
        titulo = f"Su borrador de {version}" if es_autor(usuario, version) else f"Revisar y aprobar {version}"
        yield Pendiente(
            titulo, version.get_absolute_url(), f"Para venderse desde el {formato.fecha(version.vigente_desde)}"
        )


@BUSCADORES.registrar
def _productos(usuario: Usuario, texto: str) -> Iterator[Hallazgo]:
    for producto in productos_instalados() if puede(usuario, VER_PRODUCTOS) else ():
        if texto in plegar(producto.nombre):
            yield Hallazgo("Producto", producto.nombre, producto.get_absolute_url(), producto.nombre_del_ramo)
