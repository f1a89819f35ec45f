"""Forms whose fields apply only sometimes, and forms built from an Esquema."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from nucleo.campos import Campo, Cuando, Esquema, Tipo, convertir, de_json
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.web.entradas import Entrada

FILAS_MAXIMAS = 500


class Formulario(forms.Form):
    """``secciones``, ``plegadas`` and ``cuando`` do for plain Django fields what a Campo says of itself.

    A change to a field named in ``recargar`` draws the form again, for choices that depend on it.
    """

    secciones: Mapping[str, Sequence[str]] = {}
    plegadas: Sequence[str] = ()
    cuando: Mapping[str, Cuando] = {}
    recargar: Sequence[str] = ()

    def __init__(self, *args: Any, moneda: str = "", **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        self.moneda = moneda

    def __getitem__(self, name: str) -> forms.BoundField:
        ligado = super().__getitem__(name)
        if isinstance(ligado.field, Entrada):
            ligado.field.moneda = self.moneda
        return ligado

    def condicion(self, nombre: str) -> Cuando | None:
        entrada = self.fields[nombre]
        return self.cuando.get(nombre) or (entrada.campo.cuando if isinstance(entrada, Entrada) else None)

    def _clean_fields(self) -> None:
        for nombre, entrada in self.fields.items():
            generico = entrada.error_messages["required"] == forms.Field.default_error_messages["required"]
            if generico and not isinstance(entrada, forms.BooleanField):
                entrada.error_messages["required"] = f"Falta «{self[nombre].label}»."
        super()._clean_fields()  # type: ignore[misc]
        for nombre, entrada in self.fields.items():
            condicion = self.condicion(nombre)
            if condicion and not condicion.se_cumple(self.cleaned_data):
                self.errors.pop(nombre, None)
                self.cleaned_data[nombre] = _vacio(entrada)


def _vacio(entrada: forms.Field) -> Any:
    if isinstance(entrada, Entrada):
        return de_json([entrada.campo], {entrada.campo.clave: None})[entrada.campo.clave]
    return getattr(entrada, "empty_value", None)


class FormularioDeEsquema(Formulario):
    """Asks for every Campo of ``esquema``. Fields that a subclass declares come first, and its uploads last."""

    def __init__(self, esquema: Esquema, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        self.esquema = esquema
        self.initial = dict(self.initial)
        for campo in esquema:
            if campo.calculado:
                continue
            self.fields[campo.clave] = Filas(campo) if campo.tipo is Tipo.FILAS else Entrada(campo)
            self.initial[campo.clave] = de_json([campo], self.initial)[campo.clave]
        self.order_fields([nombre for nombre, uno in self.fields.items() if not isinstance(uno, forms.FileField)])
        self.order_fields(self.field_order)

    @property
    def datos(self) -> dict[str, Any]:
        """The typed values of the Esquema alone, as ``nucleo.campos.validar`` gives them."""
        return {
            campo.clave: convertir(campo, None) if campo.calculado else self.cleaned_data.get(campo.clave)
            for campo in self.esquema
        }

    def esta_en_blanco(self) -> bool:
        return not any(ligado.data for ligado in self) or (not self.is_valid() and not self.has_changed())


class FilasLigadas(forms.BoundField):
    """A repeating group in a form: one small form a row, whose fields are named ``lotes-0-hectareas``."""

    field: "Filas"

    def _fila(self, numero: int | str, **opciones: Any) -> FormularioDeEsquema:
        moneda = self.field.moneda
        fila = FormularioDeEsquema(
            self.field.campo.columnas, prefix=f"{self.html_name}-{numero}", moneda=moneda, **opciones
        )
        if getattr(self.form, "sin_validar", False):
            dejar_sin_validar(fila)
        return fila

    @cached_property
    def _numeros(self) -> list[int]:
        if not self.form.is_bound:
            return list(range(len(self.initial or ()) or int(self.field.required)))
        patron = re.compile(rf"{re.escape(self.html_name)}-(\d{{1,6}})-")
        return sorted({int(hallado[1]) for nombre in self.form.data if (hallado := patron.match(nombre))})

    @cached_property
    def filas(self) -> list[FormularioDeEsquema]:
        if self.form.is_bound:
            return [self._fila(numero, data=self.form.data) for numero in self._numeros[: FILAS_MAXIMAS + 1]]
        return [self._fila(numero, initial=self.initial[numero] if self.initial else None) for numero in self._numeros]

    @cached_property
    def data(self) -> list[FormularioDeEsquema]:
        """The rows that hold something. A row left blank is no error."""
        llenas = []
        for fila in self.filas if self.form.is_bound else ():
            if fila.esta_en_blanco():
                fila.errors.clear()
            else:
                llenas.append(fila)
        return llenas

    @property
    def comodin(self) -> str:
        """Stands for the row number in the blank row that the browser copies; a nested group has its own."""
        return f"__{self.name}{self.html_name.count('-')}__"

    @property
    def molde(self) -> FormularioDeEsquema:
        return self._fila(self.comodin)

    @property
    def siguiente(self) -> int:
        return max(self._numeros, default=-1) + 1


class Filas(Entrada):
    bound_field_class = FilasLigadas
    EN_LAS_FILAS = "en_las_filas"

    def has_changed(self, initial: Any, data: Any) -> bool:
        return bool(data)

    def clean(self, value: Sequence[FormularioDeEsquema]) -> Any:
        if len(value) > FILAS_MAXIMAS:
            raise ValidationError(f"«{self.label}» admite hasta {FILAS_MAXIMAS} renglones.")
        if not all(fila.is_valid() for fila in value):
            raise ValidationError(f"Revise los renglones de «{self.label}».", code=self.EN_LAS_FILAS)
        if not value and self.required:
            raise ValidationError(f"Llene al menos un renglón de «{self.label}».")
        return tuple(fila.datos for fila in value)


def entrada(clave: str, etiqueta: str, tipo: Tipo = Tipo.TEXTO, **opciones: Any) -> Entrada:
    """A field for a hand-written Formulario, declared like a Campo."""
    campo = Campo(clave, etiqueta, tipo, **opciones)
    return Filas(campo) if tipo is Tipo.FILAS else Entrada(campo)


def dejar_sin_validar(formulario: Any) -> None:
    """Keep what was typed, show no errors, and give the fields that have just appeared their initial value."""
    if not formulario.is_bound:
        return
    formulario.sin_validar = True
    formulario.data = formulario.data.copy()
    formulario.errors.clear()
    for ligado in formulario:
        if isinstance(ligado, FilasLigadas):
            for fila in ligado.filas:
                dejar_sin_validar(fila)
        elif (
            ligado.field.widget.value_omitted_from_data(formulario.data, {}, ligado.html_name)
            and ligado.initial is not None
        ):
            inicial = ligado.field.prepare_value(ligado.initial)
            formulario.data[ligado.html_name] = inicial if isinstance(inicial, str | int) else ligado.initial


def _anotar(formulario: forms.BaseForm, ruta: Sequence[str], mensaje: str) -> bool:
    nombre, *resto = ruta
    if nombre not in formulario.fields or formulario[nombre].is_hidden:
        return False
    ligado = formulario[nombre]
    en_una_celda = isinstance(ligado, FilasLigadas) and len(resto) > 1 and resto[0].isdigit()
    if en_una_celda and int(resto[0]) < len(ligado.data) and _anotar(ligado.data[int(resto[0])], resto[1:], mensaje):
        return True
    condicion = formulario.condicion(nombre) if isinstance(formulario, Formulario) else None
    if condicion and not condicion.se_cumple(formulario.cleaned_data):
        return False
    formulario.add_error(nombre, mensaje)
    return True


def anotar_error(formularios: forms.BaseForm | Sequence[forms.BaseForm], error: ErrorDeNegocio) -> None:
    """Put a service's refusal beside the fields it names, and the rest at the top of the first form."""
    todos = [formularios] if isinstance(formularios, forms.BaseForm) else formularios
    if not isinstance(error, DatosInvalidos):
        todos[0].add_error(None, str(error))
        return
    for clave, mensaje in error.errores.items():
        partes = clave.split(".")
        rutas = (partes[desde:] for desde in range(len(partes)))
        if not any(_anotar(formulario, ruta, mensaje) for ruta in rutas for formulario in todos):
            todos[0].add_error(None, mensaje)


def errores_de(formularios: Iterable[forms.BaseForm], omitir: Sequence[str] = ()) -> Iterator[tuple[str, str]]:
    """The id of each faulty control and its message, in the order of the page."""
    for formulario in formularios:
        yield from (("", str(mensaje)) for mensaje in formulario.non_field_errors())
        for ligado in formulario:
            if ligado.name in omitir:
                continue
            if not formulario.has_error(ligado.name, Filas.EN_LAS_FILAS):
                yield from ((ligado.auto_id, str(mensaje)) for mensaje in ligado.errors)
            if isinstance(ligado, FilasLigadas) and (
                ligado.errors or getattr(formulario, "cleaned_data", {}).get(ligado.name)
            ):
                for numero, fila in enumerate(ligado.filas, 1):
                    for control, mensaje in errores_de([fila]):
                        yield control, f"{ligado.label}, renglón {numero}: {mensaje}"
