"""Policies whose renewal is due."""

from datetime import timedelta

from django.db.models import Exists, OuterRef, QuerySet

from nucleo import reloj
from nucleo.models import Usuario
from polizas.models import Poliza
from polizas.selectors.polizas import polizas_visibles
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de, versiones_en_venta

ANTES, DESPUES = timedelta(days=60), timedelta(days=30)


def por_renovar(usuario: Usuario) -> QuerySet[Poliza]:
    """Those that end soon, or have just ended, of products that are still sold and that renew."""
    ahora = reloj.ahora()
    productos = [version.producto_id for version in versiones_en_venta() if tarifa_de(version).parametros["renovable"]]
    polizas = polizas_visibles(usuario).filter(fin__range=(ahora - DESPUES, ahora + ANTES), cancelada=None)
    # Excluded rather than chosen, or SQLite would read every policy of a product instead of those that end now.
    otras = Version.objects.exclude(producto__in=productos)
    return (
        polizas.filter(~Exists(Poliza.objects.filter(anterior=OuterRef("pk"))))
        .exclude(version__in=otras)
        .order_by("fin", "pk")
    )
