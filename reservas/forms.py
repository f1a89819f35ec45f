"""The forms of the close."""

from datetime import date
from typing import Any

from django.forms import BoundField

from nucleo import reloj
from nucleo.campos import Campo, Datos, Tipo
from nucleo.fechas import fin_de_mes, nombre_de_mes, sumar_meses
from nucleo.services.meses import mes_contable
from nucleo.web.formularios import FormularioDeEsquema
from reservas.calculo.conceptos import SIN_RAMO, Segmento
from reservas.calculo.criterios import PERIODOS
from reservas.calculo.estudio_ibnr import SELECCION
from reservas.selectors.cierres import mes_pasado, mes_por_cerrar
from reservas.selectors.experiencia import BASES, Cartera
from reservas.selectors.partidas import segmentos
from reservas.services.criterios import CAMPOS_DE_APUNTE
from reservas.services.triangulos import Analisis

MESES_OFRECIDOS = 24


def _campo_de_mes(etiqueta: str, primero: date, defecto: date, ayuda: str = "") -> Campo:
    meses = (sumar_meses(reloj.hoy().replace(day=1), -atras) for atras in range(MESES_OFRECIDOS))
    opciones = {mes.isoformat(): nombre_de_mes(mes).capitalize() for mes in meses if mes >= primero}
    opciones.setdefault(defecto.isoformat(), nombre_de_mes(defecto).capitalize())
    return Campo("mes", etiqueta, Tipo.OPCION, defecto=defecto.isoformat(), opciones=opciones, ayuda=ayuda)


def mes_abierto(etiqueta: str, ayuda: str = "") -> Campo:
    return _campo_de_mes(etiqueta, mes_contable(date.min), mes_por_cerrar(), ayuda)


def mes_de(datos: Datos) -> date:
    return date.fromisoformat(datos["mes"])


def segmentos_y_generales() -> list[Segmento]:
    propios = segmentos()
    return sorted({*propios, *(Segmento(segmento.moneda, SIN_RAMO) for segmento in propios)})


def formulario_de_apunte(datos: Any) -> FormularioDeEsquema:
    opciones = {segmento.clave: str(segmento) for segmento in segmentos_y_generales()}
    campos = [Campo("segmento", "Ramo y moneda", Tipo.OPCION, opciones=opciones), mes_abierto("Mes"), *CAMPOS_DE_APUNTE]
    return FormularioDeEsquema(campos, datos)


class AnalisisForm(FormularioDeEsquema):
    """Read from the address, so that an analysis is a link."""

    def __init__(self, carteras: dict[str, Cartera], datos: Any) -> None:
        self.carteras = carteras
        nombres = {clave: cartera.nombre for clave, cartera in carteras.items()}
        campos = [
            Campo("cartera", "Ramo o producto", Tipo.OPCION, opciones=nombres),
            _campo_de_mes("Corte al fin de", date.min, mes_pasado()),
            Campo("meses", "Periodos", Tipo.OPCION, defecto="3", opciones=PERIODOS),
            Campo("base", "Siniestros", Tipo.OPCION, defecto="ocurridos", opciones=BASES),
            *SELECCION,
        ]
        defectos = {campo.clave: campo.defecto for campo in campos if campo.defecto is not None}
        super().__init__(campos, defectos | datos.dict() if datos else None)

    @property
    def del_triangulo(self) -> list[BoundField]:
        return list(self)[: -len(SELECCION)]

    @property
    def de_la_seleccion(self) -> list[BoundField]:
        return list(self)[-len(SELECCION) :]

    @property
    def analisis(self) -> Analisis:
        datos = self.datos
        seleccion = {campo.clave: datos[campo.clave] for campo in SELECCION}
        return Analisis(
            self.carteras[datos["cartera"]], fin_de_mes(mes_de(datos)), int(datos["meses"]), datos["base"], seleccion
        )
