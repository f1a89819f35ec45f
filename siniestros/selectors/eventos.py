"""What an event reached, and what it has cost."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from django.db.models import Count, Q, QuerySet

from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.models import suma
from polizas.models import Tramo
from siniestros.models import INGRESOS, Asiento, Evento, Siniestro
from tarifas.models import Producto, Version
from tarifas.selectors.versiones import ramo_de, tarifa_de


def causas_de(producto: Producto) -> Mapping[str, str]:
    versiones = producto.versiones.exclude(estado=Version.Estado.BORRADOR).order_by("numero")
    return {clave: nombre for una in versiones for clave, nombre in ramo_de(una).causas(tarifa_de(una)).items()}


def expuestos(evento: Evento, producto: Producto, instante: datetime, zonas: Sequence[str] = ()) -> QuerySet[Tramo]:
    """The product's incisos in force that have no claim in the event yet."""
    tramos = Tramo.objects.actuales().en(instante).filter(poliza__version__producto=producto)
    return (tramos.filter(zona__in=zonas) if zonas else tramos).exclude(inciso__siniestros__evento=evento)


def sueltos(evento: Evento) -> QuerySet[Siniestro]:
    """Claims of the same dates that belong to no event."""
    return Siniestro.objects.filter(evento=None, ocurrencia__range=(evento.desde, evento.hasta)).order_by("pk")


def costo_de(evento: Evento) -> Cuadro:
    ingresos = Q(clase__in=INGRESOS)
    filas = (
        Asiento.objects.filter(siniestro__evento=evento)
        .values_list("poliza__version__producto__nombre", "moneda")
        .annotate(
            siniestros=Count("siniestro", distinct=True),
            por_pagar=suma("reserva", ~ingresos),
            salidas=suma("pagado", ~ingresos),
            entradas=suma("pagado", ingresos),
        )
        .order_by("moneda", "poliza__version__producto__nombre")
    )
    importes = [Columna(titulo, Unidad.DINERO) for titulo in ("Reserva", "Pagado", "Recuperado")]
    return Cuadro(
        "Costo a nuestro cargo",
        [Columna("Producto"), Columna("Moneda"), Columna("Siniestros con movimientos", Unidad.ENTERO), *importes],
        [[*resto, -recuperado] for *resto, recuperado in filas],
    )
