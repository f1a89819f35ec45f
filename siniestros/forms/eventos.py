"""The bulk notice of an event."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Count

from nucleo.campos import Tipo
from nucleo.web.entradas import Instante
from nucleo.web.formularios import Formulario, entrada
from siniestros.models import Evento
from siniestros.selectors.eventos import causas_de, expuestos
from tarifas.models import Producto


class AvisoMasivoForm(Formulario):
    recargar = ["producto"]

    def __init__(self, evento: Evento, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        productos = {uno.clave: uno for uno in Producto.objects.order_by("nombre")}
        nombres = {clave: uno.nombre for clave, uno in productos.items()}
        self.fields["producto"] = entrada("producto", "Producto", Tipo.OPCION, opciones=nombres)
        self.producto = productos.get(self.data.get("producto", ""))
        if self.producto:
            cuentas = expuestos(evento, self.producto, evento.desde).values_list("zona").annotate(Count("pk"))
            zonas = {zona: f"{zona} ({incisos:,})" for zona, incisos in cuentas.order_by("zona") if zona}
            self.fields["causa"] = entrada("causa", "Causa", Tipo.OPCION, opciones=causas_de(self.producto))
            ayuda = "Entre paréntesis, los incisos en vigor y sin aviso. Si no marca ninguna, se toman todas."
            self.fields["zonas"] = entrada(
                "zonas", "Zonas", Tipo.OPCIONES, opciones=zonas, requerido=False, ayuda=ayuda
            )
        self.fields["ocurrencia"] = Instante(label="Cuándo ocurrió el daño", initial=evento.desde)

    def clean_producto(self) -> Producto:
        if self.producto is None:
            raise ValidationError("Elija un producto de la lista.")
        return self.producto
