"""From the ledger's triangle to a reserve, or to a rate change. Each step is kept as a study."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from nucleo import formato
from nucleo.campos import Datos, validar
from nucleo.dinero import CERO, redondear
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Empresa, Usuario
from nucleo.permisos import exigir
from nucleo.services.transacciones import servicio
from reservas.calculo.conceptos import Concepto
from reservas.calculo.estudio_ibnr import IBNR, como_filas
from reservas.calculo.ibnr import HistoriaInsuficiente
from reservas.calculo.indicacion import INDICACION
from reservas.calculo.triangulo import MES, Triangulo, nombre_de_periodo, periodo_de
from reservas.models import Apunte
from reservas.permisos import VALUAR
from reservas.selectors.experiencia import Cartera, primas_de, primer_dia, triangulo_de
from reservas.services.criterios import apuntar
from tarifas.contrato.estudio import Resultado
from tarifas.models import Estudio
from tarifas.services.estudios import crear_estudio


@dataclass(frozen=True)
class Analisis:
    """``seleccion`` holds the options of the IBNR study. With an a priori loss ratio, Bornhuetter-Ferguson is used."""

    cartera: Cartera
    corte: date
    meses: int
    base: str
    seleccion: Datos

    def __str__(self) -> str:
        return f"{self.cartera.nombre}, siniestros {self.base} al {formato.fecha(self.corte)}"

    @cached_property
    def triangulo(self) -> Triangulo:
        return triangulo_de(self.cartera, self.corte, self.meses, self.base)

    def primas(self) -> list[Decimal]:
        return primas_de(self.cartera, self.corte, self.meses, len(self.triangulo.filas))

    @cached_property
    def filas(self) -> list[Datos]:
        if not self.triangulo.filas:
            raise HistoriaInsuficiente("No hay historia suficiente para estimar: no hay siniestros a esa fecha.")
        return como_filas(self.triangulo, self.primas())

    @cached_property
    def resultado(self) -> Resultado:
        return IBNR.calcular(self.filas, validar(IBNR.opciones, self.seleccion))

    @property
    def ultimos(self) -> list[Decimal]:
        columna = "ibnr" if self.resultado.datos["ibnr_bornhuetter_ferguson"] is None else "ibnr_bornhuetter_ferguson"
        return [redondear(Decimal(uno["acumulado"] + uno[columna])) for uno in self.resultado.datos["origenes"]]

    @property
    def por_reservar(self) -> Decimal:
        """The ultimate less what is already paid or reserved, whichever triangle it came from."""
        ocurridos = self.triangulo if self.base == "ocurridos" else triangulo_de(self.cartera, self.corte, self.meses)
        return max(sum(self.ultimos, CERO) - sum(ocurridos.ultimos), CERO)

    def experiencia(self) -> list[Datos]:
        """The rows of the rate indication. Periods that earned premium before the first claim count as loss-free."""
        ultimos, final = self.ultimos, self.triangulo.primero + len(self.triangulo.filas) - 1
        inicio = primer_dia(self.cartera, self.corte) or self.corte
        periodos = max(len(ultimos), (periodo_de(self.corte, MES) - periodo_de(inicio, MES)) // self.meses + 1)
        return [
            {"origen": nombre_de_periodo(periodo, self.meses), "prima": prima, "ultimo": ultimo}
            for periodo, prima, ultimo in zip(
                range(final - periodos + 1, final + 1),
                primas_de(self.cartera, self.corte, self.meses, periodos, nivelar=True),
                [*[CERO] * (periodos - len(ultimos)), *ultimos],
                strict=True,
            )
        ]


def _estudiar(usuario: Usuario, metodo: str, filas: list[Datos], opciones: Datos, titulo: str, origen: str) -> Estudio:
    de_muestra = Empresa.actual().demostracion
    origen += " Datos inventados para la demostración." if de_muestra else ""
    return crear_estudio(usuario, metodo, filas, opciones, origen=origen, titulo=titulo[:250], de_muestra=de_muestra)


@servicio
def guardar_analisis(usuario: Usuario, analisis: Analisis) -> Estudio:
    exigir(usuario, VALUAR)
    origen = f"Libro de siniestros, en {analisis.cartera.moneda}. {analisis}."
    return _estudiar(usuario, IBNR.clave, analisis.filas, analisis.seleccion, f"IBNR: {analisis}", origen)


@servicio
def adoptar_ibnr(usuario: Usuario, analisis: Analisis) -> Apunte:
    if analisis.cartera.segmento is None:
        raise ErrorDeNegocio("El IBNR se adopta por ramo contable, no por producto.")
    estudio = guardar_analisis(usuario, analisis)
    motivo = f"Estudio {estudio.folio}"
    return apuntar(
        usuario, analisis.cartera.segmento, analisis.corte, Concepto.IBNR, analisis.por_reservar, motivo, estudio
    )


@servicio
def indicar_tarifa(usuario: Usuario, analisis: Analisis, opciones: Datos) -> Estudio:
    origen = f"Siniestros últimos del estudio {guardar_analisis(usuario, analisis).folio}. {analisis}."
    titulo = f"Cambio de tarifa: {analisis.cartera.nombre}"
    return _estudiar(usuario, INDICACION.clave, analisis.experiencia(), opciones, titulo, origen)
