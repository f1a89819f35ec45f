"""Asking the ramo what each state of each inciso is worth."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from nucleo.campos import Datos, Esquema, a_json, validar
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.memoria import memoria_a_json
from polizas.calculo.historia import Estado, estado_en
from polizas.efecto import Efecto
from polizas.models import Tramo
from tarifas.contrato.ajuste import tarificar
from tarifas.contrato.tarificacion import Contrato, PrimaDeCobertura

COLUMNAS = ("datos", "descripcion", "zona", "clase", "riesgo", "identificadores", "suma_asegurada", "memoria")


@dataclass(frozen=True)
class Valuacion:
    """``columnas`` are a tramo's; premiums are the tariff's."""

    columnas: Mapping[str, Any]
    coberturas: Sequence[PrimaDeCobertura]

    @classmethod
    def guardada(cls, tramo: Tramo) -> "Valuacion":
        coberturas = [
            PrimaDeCobertura(
                una.cobertura, una.suma_asegurada, una.prima_de_tarifa, una.condiciones, una.pml, una.fija, una.tamano
            )
            for una in tramo.amparos
        ]
        return cls({columna: getattr(tramo, columna) for columna in COLUMNAS}, coberturas)


def validar_lo_que_aplica(esquema: Esquema, datos: Datos) -> dict[str, Any]:
    """Stored data may hold fields that a later change to the policy has made idle."""
    return validar(esquema, datos, admitir_otros=True)


def mensajes_de(error: ErrorDeNegocio) -> dict[str, str]:
    return error.errores if isinstance(error, DatosInvalidos) else {"": str(error)}


class Valuador:
    """Rates states, and notes on the ``Efecto`` what the ramo remarks.

    ``lineas`` holds the timeline of every inciso touched; for an interdependent ramo they break at the same instants.
    """

    def __init__(self, efecto: Efecto, general: Sequence[Estado], lineas: Mapping[int, Sequence[Estado]]) -> None:
        self.efecto, self.general, self.lineas = efecto, general, lineas
        self.ramo = efecto.poliza.ramo
        self._contratos: dict[datetime, tuple[Contrato, Esquema, dict[int, Datos]]] = {}
        self._observaciones: dict[tuple[bool, str], dict[int, None]] = {}

    def _contrato(self, instante: datetime) -> tuple[Contrato, Esquema, dict[int, Datos]]:
        """With an interdependent ramo's incisos, by number."""
        poliza = estado_en(self.general, instante) or self.general[0]
        llave = instante if self.ramo.interdependiente else poliza.desde
        if llave not in self._contratos:
            contrato = self.efecto.poliza.contrato(poliza.datos)
            esquema = self.ramo.campos_inciso(contrato.tarifa, contrato.datos)
            juntos: dict[int, Datos] = {}
            if self.ramo.interdependiente:
                for numero, linea in self.lineas.items():
                    if (uno := estado_en(linea, instante)) and not uno.ceses:
                        juntos[numero] = validar_lo_que_aplica(esquema, uno.datos)
                contrato = replace(contrato, incisos=list(juntos.values()))
            self._contratos[llave] = contrato, esquema, juntos
        return self._contratos[llave]

    def valuar(self, numero: int, estado: Estado) -> Valuacion:
        contrato, esquema, juntos = self._contrato(estado.desde)
        datos = juntos.get(numero) or validar_lo_que_aplica(esquema, estado.datos)
        resultado = tarificar(self.ramo, contrato, datos)
        for es_referencia, textos in ((False, resultado.avisos), (True, resultado.referencias)):
            for texto in textos:
                self._observaciones.setdefault((es_referencia, texto), {})[numero] = None
        if resultado.faltantes:
            self.efecto.faltantes[numero] = dict(resultado.faltantes)
        self.efecto.descuento_pct = max(self.efecto.descuento_pct, resultado.descuento_pct)
        textos_cortos = {clave: getattr(resultado, clave)[:250] for clave in ("descripcion", "zona", "clase", "riesgo")}
        columnas = textos_cortos | {
            "datos": a_json(datos),
            "identificadores": [uno for uno in resultado.identificadores if uno],
            "suma_asegurada": resultado.suma_asegurada,
            "memoria": memoria_a_json(resultado.memoria),
        }
        return Valuacion(columnas, resultado.coberturas)

    def anotar_observaciones(self) -> None:
        """Each remark once, with the incisos that it concerns."""
        for (es_referencia, texto), numeros in self._observaciones.items():
            if len(numeros) < len(self.lineas):
                lista = ", ".join(map(str, list(numeros)[:8])) + ("…" if len(numeros) > 8 else "")
                texto = f"{'Incisos' if len(numeros) > 1 else 'Inciso'} {lista}: {texto}"
            (self.efecto.referencias if es_referencia else self.efecto.avisos).append(texto)
