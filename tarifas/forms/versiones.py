"""Creating a product and acting on a version."""

from typing import Any

from django import forms

from nucleo.campos import Tipo
from nucleo.models import Moneda, Pais
from nucleo.web.formularios import Formulario, FormularioDeEsquema, entrada
from tarifas.contrato import registro
from tarifas.contrato.muestras import muestras_del_ramo
from tarifas.contrato.ramo import Ramo
from tarifas.models import Version


class ConSello(FormularioDeEsquema):
    """Remembers which state of the draft the person saw."""

    sello = forms.UUIDField(widget=forms.HiddenInput)

    def __init__(self, version: Version, esquema: Any, data: Any, inicial: Any = None) -> None:
        inicial = {**(inicial or {}), "sello": version.sello}
        super().__init__(esquema, data, initial=inicial, moneda=version.producto.moneda)


def muestras_de(ramos: list[Ramo]) -> list[tuple[str, list[tuple[str, str]]]]:
    """Choices grouped by ramo, keyed ``ramo/muestra``."""
    return [
        (
            ramo.nombre,
            [
                (f"{ramo.clave}/{una.clave}", f"{una.nombre} ({Pais(una.pais).label})")
                for una in muestras_del_ramo(ramo)
            ],
        )
        for ramo in ramos
    ]


class ProductoForm(Formulario):
    muestra = forms.ChoiceField(
        label="Producto de muestra",
        help_text="Da el ramo, el país, las coberturas y unas tablas iniciales, que usted sustituye por las suyas.",
    )
    nombre = entrada("nombre", "Nombre del producto")
    divisa = forms.ChoiceField(label="Moneda", required=False, choices=[("", "La de la muestra"), *Moneda.choices])

    def __init__(self, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        self.fields["muestra"].choices = [("", "Elija…"), *muestras_de(registro.ramos())]  # type: ignore[attr-defined]


class CopiaForm(Formulario):
    vigente_desde = entrada("vigente_desde", "En venta desde", Tipo.FECHA)
    motivo = entrada("motivo", "Qué cambia y por qué", Tipo.TEXTO_LARGO, requerido=False)


class RetiroForm(Formulario):
    motivo = entrada("motivo", "Motivo", Tipo.TEXTO_LARGO)
