"""The products' part of a new installation's checklist."""

from nucleo.inicio import PASOS_INICIALES, PasoInicial
from tarifas.models import Version
from tarifas.permisos import APROBAR_VERSIONES, EDITAR_PRODUCTOS

PASOS_INICIALES.registrar(
    PasoInicial(
        50,
        "Prepare un producto",
        "Parta de una muestra y ponga sus tarifas, cláusulas y leyendas.",
        "tarifas:productos",
        EDITAR_PRODUCTOS,
        lambda: Version.objects.exists(),
    )
)
PASOS_INICIALES.registrar(
    PasoInicial(
        60,
        "Apruebe el producto",
        "Lo aprueba alguien que no lo haya editado. Si son solo dos personas, que una sola lo edite.",
        "tarifas:productos",
        APROBAR_VERSIONES,
        lambda: Version.objects.filter(estado=Version.Estado.APROBADA).exists(),
    )
)
