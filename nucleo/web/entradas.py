"""Form fields. ``Entrada`` turns any declared Campo into one, and reads figures as people write them."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet
from django.urls import reverse_lazy

from nucleo import formato
from nucleo.campos import ANIOS_ADMITIDOS, DECIMALES, Campo, Tipo, convertir
from nucleo.tablas.valores import leer_fecha, leer_numero
from nucleo.web.controles import BuscadorDeRegistros, Eleccion, ListaBuscable, TextoConSugerencias, VariosArchivos

OPCIONES_SIN_BUSCADOR = 24
NUMEROS = DECIMALES | {Tipo.ENTERO}
SUFIJOS = {Tipo.PORCENTAJE: "%", Tipo.MILLAR: "‰"}


def _etiquetas_distintas(campo: Campo) -> dict[str, str]:
    veces = Counter(campo.opciones.values())
    return {clave: texto if veces[texto] == 1 else f"{texto} ({clave})" for clave, texto in campo.opciones.items()}


def _control(campo: Campo) -> forms.Widget:
    if campo.tipo is Tipo.OPCION and len(campo.opciones) > OPCIONES_SIN_BUSCADOR:
        return ListaBuscable(_etiquetas_distintas(campo))
    if campo.tipo is Tipo.OPCION:
        en_blanco = [("", "Elija…" if campo.requerido else "—")] if campo.defecto in (None, "") else []
        return forms.Select(choices=[*en_blanco, *campo.opciones.items()])
    if campo.tipo is Tipo.OPCIONES:
        return forms.CheckboxSelectMultiple(choices=list(campo.opciones.items()))
    if campo.tipo is Tipo.BOOLEANO:
        return forms.CheckboxInput()
    if campo.tipo is Tipo.TEXTO_LARGO:
        return forms.Textarea()
    if campo.tipo is Tipo.FECHA:
        return forms.TextInput({"data-fecha": True, "placeholder": "dd/mm/aaaa", "autocomplete": "off"})
    if campo.tipo in NUMEROS:
        # The decimal keypad of some phones has no minus sign.
        admite_negativos = campo.minimo is None or campo.minimo < 0
        return forms.TextInput(
            {"autocomplete": "off"} | ({"class": "num"} if admite_negativos else {"inputmode": "decimal"})
        )
    if campo.clave == "municipio":
        return TextoConSugerencias(reverse_lazy("nucleo:sugerir_municipios"))
    return forms.TextInput()


class Entrada(forms.Field):
    """``moneda`` decides how figures are written; a Formulario sets it."""

    moneda = ""

    def __init__(self, campo: Campo, **opciones: Any) -> None:
        self.campo = campo
        self.prefijo = "$" if campo.tipo is Tipo.DINERO else ""
        self.sufijo = " ".join(filter(None, [SUFIJOS.get(campo.tipo), campo.unidad]))
        propias = {
            "label": campo.etiqueta,
            "help_text": campo.ayuda,
            "initial": campo.defecto,
            "required": campo.requerido and campo.tipo is not Tipo.BOOLEANO,
            "widget": _control(campo),
        }
        super().__init__(**(propias | opciones))

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, date):
            return formato.fecha(value)
        if isinstance(value, Decimal) and self.campo.tipo is Tipo.DINERO:
            return formato.numero(value, 2, 2, self.moneda)
        if isinstance(value, Decimal):
            return f"{value:f}".replace(".", "," if self.moneda == "COP" else ".")
        return value

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return bool(self.clean(data) != self.clean(initial))
        except ValidationError:
            return bool(data)

    def clean(self, value: Any) -> Any:
        try:
            valor = convertir(self.campo, self._leer(value.strip()) if isinstance(value, str) else value)
        except ValueError as error:
            raise ValidationError(str(error)) from None
        self.run_validators(valor)
        return valor

    def _leer(self, texto: str) -> Any:
        if isinstance(self.widget, ListaBuscable):
            return next((clave for clave, etiqueta in self.widget.etiquetas.items() if etiqueta == texto), texto)
        try:
            if texto and self.campo.tipo in NUMEROS:
                return leer_numero(texto, self._separador_decimal(texto))
            if texto and self.campo.tipo is Tipo.FECHA:
                return leer_fecha(texto)
        except ValueError:
            esperado = "una fecha, como 31/01/2027" if self.campo.tipo is Tipo.FECHA else "un número"
            raise ValueError(f"«{self.label}» debe ser {esperado}; se recibió «{texto[:40]}».") from None
        return texto

    def _separador_decimal(self, texto: str) -> Any:
        """Settles ``1,500`` and ``1.500``: money and counts have no third decimal, and rates have no thousands."""
        if dudoso := re.fullmatch(r"[^\d.,]*\d{1,3}([.,])\d{3}[^\d.,]*", texto):
            if self.campo.tipo in (Tipo.DINERO, Tipo.ENTERO):
                return "," if dudoso[1] == "." else "."
            if self.campo.tipo in SUFIJOS:
                return dudoso[1]
        return "," if self.moneda == "COP" else "."


class Instante(forms.DateTimeField):
    """Date and time, day first whatever the browser's language, in the active time zone."""

    default_error_messages = {"invalid": "Escriba la fecha y la hora, como 31/01/2027 14:30."}

    def __init__(self, **opciones: Any) -> None:
        attrs = {"data-instante": True, "placeholder": "dd/mm/aaaa hh:mm", "autocomplete": "off"}
        super().__init__(widget=forms.DateTimeInput(attrs, format="%d/%m/%Y %H:%M"), **opciones)

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str) and value.strip() and ":" not in value:  # midnight is never assumed
            raise ValidationError(self.error_messages["invalid"], code="invalid")
        return super().to_python(value)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and value.year not in ANIOS_ADMITIDOS:
            raise ValidationError(f"Revise el año de «{self.label}»: se recibió {value.year}.")


class Archivos(forms.FileField):
    """Several uploads at once, as a list."""

    widget = VariosArchivos

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        limpiar = super().clean
        return [archivo for uno in data or [None] if (archivo := limpiar(uno, initial))]


class Registro(forms.Field):
    """One record of ``queryset``, found by typing. ``fuente`` is a view that answers with ``sugerencias()``."""

    def __init__(
        self,
        queryset: QuerySet[Any],
        fuente: Any,
        *,
        clave: str = "pk",
        texto: Callable[[Any], str] = str,
        crear: Any = None,
        **opciones: Any,
    ) -> None:
        super().__init__(widget=BuscadorDeRegistros(fuente, crear), **opciones)
        self.queryset = queryset
        self.clave = clave
        self.texto = texto

    def _buscar(self, valor: Any) -> Any:
        try:
            return self.queryset.filter(**{self.clave: valor}).first() if valor else None
        except (ValueError, ValidationError):
            return None

    def prepare_value(self, value: Any) -> Eleccion | None:
        if isinstance(value, Eleccion) and (value.texto or not value.valor):
            return value
        clave = value.valor if isinstance(value, Eleccion) else value
        registro = value if isinstance(value, Model) else self._buscar(clave)
        return Eleccion(str(getattr(registro, self.clave)), self.texto(registro)) if registro else None

    def to_python(self, value: Any) -> Any:
        if not isinstance(value, Eleccion):
            return value
        registro = self._buscar(value.valor)
        if registro is None and any(value):
            raise ValidationError(f"Elija «{self.label}» de la lista que aparece al escribir.")
        return registro
