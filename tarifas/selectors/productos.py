"""Products and drafts, for lists and the home page."""

from django.db.models import Count, OuterRef, Q, QuerySet, Subquery

from nucleo import reloj
from nucleo.models import Usuario
from tarifas.contrato import registro
from tarifas.models import Producto, Version
from tarifas.selectors.versiones import versiones_en_venta


def productos_instalados() -> QuerySet[Producto]:
    return Producto.objects.filter(ramo__in=[ramo.clave for ramo in registro.ramos()])


def versiones_instaladas() -> QuerySet[Version]:
    return Version.objects.filter(producto__in=productos_instalados()).select_related("producto")


def productos_con_resumen() -> QuerySet[Producto]:
    en_venta = versiones_en_venta().filter(producto=OuterRef("pk"))
    return (
        productos_instalados()
        .annotate(
            en_venta=Subquery(en_venta.values("numero")[:1]),
            procedencia=Subquery(en_venta.values("procedencia")[:1]),
            borradores=Count("versiones", filter=Q(versiones__estado=Version.Estado.BORRADOR)),
        )
        .order_by("nombre")
    )


def borradores() -> QuerySet[Version]:
    return versiones_instaladas().filter(estado=Version.Estado.BORRADOR).order_by("vigente_desde", "id")


def es_autor(usuario: Usuario, version: Version) -> bool:
    return usuario.pk in version.autores


def situacion(version: Version) -> str:
    """An approved version is also before, within or past its dates."""
    if version.estado != Version.Estado.APROBADA:
        return version.get_estado_display()
    if version.vigente_hasta and version.vigente_hasta <= max(reloj.hoy(), version.vigente_desde):
        return "Terminó su venta"
    return "En venta" if version.vigente_desde <= reloj.hoy() else "Aprobada"
