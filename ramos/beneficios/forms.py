"""The worksheet as a guided form: one row a line, last year's figure beside the estimate."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms

from nucleo.campos import Campo, Datos, Tipo
from nucleo.web.formularios import FormularioDeEsquema
from ramos.beneficios.calculo import hojas
from tarifas.contrato.tarifa import Tarifa


class HojaForm(FormularioDeEsquema):
    def __init__(self, tarifa: Tarifa, data: Any, hoja: Sequence[Datos] = ()) -> None:
        self.estructura = hojas.grupos(tarifa)
        self.renglones = [renglon for grupo in self.estructura for renglon in grupo.renglones]
        campos = [
            Campo(
                f"{r.clave}_{columna}",
                f"{r.etiqueta}, {titulo.lower()}",
                Tipo.DINERO,
                False,
                minimo=None if r.admite_negativo else 0,
            )
            for r in self.renglones
            for columna, titulo in hojas.COLUMNAS.items()
        ]
        inicial = {f"{fila['renglon']}_{columna}": fila[columna] for fila in hoja for columna in hojas.COLUMNAS}
        super().__init__(campos, data, prefix="hoja", initial=inicial, moneda=tarifa.moneda)
        for campo in campos:
            self.fields[campo.clave].widget.attrs["aria-label"] = campo.etiqueta

    def grupos(self) -> Iterator[tuple[hojas.Grupo, list[tuple[str, list[forms.BoundField]]]]]:
        for grupo in self.estructura:
            yield grupo, [(r.etiqueta, [self[f"{r.clave}_{c}"] for c in hojas.COLUMNAS]) for r in grupo.renglones]

    @property
    def hoja(self) -> list[Datos]:
        """The lines that have a figure."""
        datos = self.datos
        filas = ({"renglon": r.clave, **{c: datos[f"{r.clave}_{c}"] for c in hojas.COLUMNAS}} for r in self.renglones)
        return [fila for fila in filas if any(fila[columna] is not None for columna in hojas.COLUMNAS)]
