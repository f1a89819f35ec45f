"""A study's options, and where its proposal goes."""

from dataclasses import replace
from typing import Any

from django import forms

from nucleo.campos import Tipo
from nucleo.errores import ErrorDeNegocio
from nucleo.forms.importaciones import ArchivoDeTabla
from nucleo.tablas.lector import leer_tabla
from nucleo.web.formularios import Formulario, FormularioDeEsquema, entrada
from tarifas.contrato import registro
from tarifas.contrato.estudio import Metodo
from tarifas.forms.versiones import muestras_de
from tarifas.models import Estudio
from tarifas.selectors.estudios import es_del_ramo
from tarifas.selectors.productos import situacion, versiones_instaladas


class OpcionesForm(FormularioDeEsquema):
    """An option that is a table can be typed or come from a file."""

    nombre_del_estudio = entrada("nombre_del_estudio", "Nombre del estudio")

    def __init__(self, metodo: Metodo, *args: Any, **opciones: Any) -> None:
        self.tablas = [campo for campo in metodo.opciones if campo.tipo is Tipo.FILAS]
        esquema = [replace(campo, requerido=False) if campo in self.tablas else campo for campo in metodo.opciones]
        super().__init__(esquema, *args, **opciones)
        self.avisos: list[str] = []  # the reader's, since these files have no preview
        for campo in self.tablas:
            self.fields[f"archivo_{campo.clave}"] = ArchivoDeTabla(
                label=f"{campo.etiqueta}, desde un archivo",
                help_text=f"Sustituye a los renglones de arriba. Columnas: "
                f"{', '.join(una.etiqueta for una in campo.columnas)}.",
                required=False,
            )

    def clean(self) -> None:
        for campo in self.tablas:
            if archivo := self.cleaned_data.get(f"archivo_{campo.clave}"):
                try:
                    tabla = leer_tabla(archivo[1], campo.columnas)
                    self.cleaned_data[campo.clave] = tabla.filas
                    self.avisos += [f"{campo.etiqueta}: {aviso}" for aviso in tabla.avisos]
                except ErrorDeNegocio as error:
                    self.add_error(f"archivo_{campo.clave}", str(error))


class BorradorForm(Formulario):
    base = forms.ChoiceField(
        label="Partir de", help_text="Se copia, y sobre la copia se aplica lo que propone el estudio."
    )

    def __init__(self, estudio: Estudio, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        ramos = [ramo for ramo in registro.ramos() if es_del_ramo(estudio.metodo, ramo.clave)]
        versiones = versiones_instaladas().filter(producto__ramo__in=[ramo.clave for ramo in ramos])
        self.versiones = {
            f"{una.producto.clave}:{una.numero}": una for una in versiones.order_by("producto__nombre", "-numero")
        }
        self.fields["base"].choices = [  # type: ignore[attr-defined]
            ("", "Elija…"),
            ("Sus productos", [(clave, f"{una} ({situacion(una).lower()})") for clave, una in self.versiones.items()]),
            *((f"Producto nuevo: {nombre}", muestras) for nombre, muestras in muestras_de(ramos)),
        ]
