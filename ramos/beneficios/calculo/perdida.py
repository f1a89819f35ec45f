"""How each form measures the loss. A slice partly outside the period counts by its calendar days inside."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN
from nucleo.errores import DatosInvalidos
from nucleo.fechas import Calendario
from ramos.beneficios.calculo.periodo import Lapso
from tarifas.contrato.tarifa import Tarifa

METODOS = {
    "margen": "Baja de ingresos menos costos que cesan",
    "incisos": "Baja de ventas, por utilidad, gastos y jornales",
    "ventas": "Baja de ventas por la tasa de beneficio bruto",
    "rentas": "Rentas perdidas, hasta un doceavo por mes",
    "gastos_extra": "Costo de operar por encima del normal",
    "perdida_real": "Pérdida real, con límite por día, semana o mes",
    "valuada": "Importe diario convenido",
    "tiempo": "Fracción del beneficio por día laborable",
    "precio_neto": "Precio de venta del producto terminado",
    "chomage": "Porcentaje de la indemnización por daños",
}
POR_GRADO = ("valuada", "tiempo")
POR_VENTAS = ("incisos", "ventas")
SIN_PERIODO = ("precio_neto", "chomage")


@dataclass(frozen=True)
class Tramo:
    lapso: Lapso
    datos: Datos

    def importe(self, clave: str) -> Decimal:
        return Decimal(self.datos.get(clave) or CERO)

    @property
    def esperado(self) -> Decimal:
        return self.importe("esperado") - self.importe("costos_esperados")

    @property
    def real(self) -> Decimal:
        return self.importe("real") - self.importe("costos_reales")

    def parte(self, periodo: Lapso) -> Decimal:
        return Decimal(self.lapso.dentro_de(periodo).dias) / self.lapso.dias


def tramos(filas: Sequence[Datos]) -> list[Tramo]:
    """Those that have figures, in order. A month still to come may be left without them."""
    llenos = [
        (i, Tramo(Lapso.del_tramo(f), f)) for i, f in enumerate(filas) if f.get("real", f.get("grado_pct")) is not None
    ]
    if not llenos:
        raise DatosInvalidos({"tramos": "Capture las cifras de al menos un tramo."})
    for indice, tramo in llenos:
        if not tramo.lapso.dias:
            raise DatosInvalidos({f"tramos.{indice}.hasta": "El último día no puede ser anterior al primero."})
        if "esperado" in tramo.datos and tramo.datos["esperado"] is None:
            raise DatosInvalidos({f"tramos.{indice}.esperado": "Indique lo que se esperaba sin el siniestro."})
    llenos.sort(key=lambda par: par[1].lapso.desde)
    for (_, anterior), (indice, tramo) in pairwise(llenos):
        if tramo.lapso.desde < anterior.lapso.hasta:
            raise DatosInvalidos({f"tramos.{indice}.desde": "Este tramo se encima con otro."})
    return [tramo for _, tramo in llenos]


def importe_del_ejercicio(concepto: str, ajuste: Datos) -> Decimal:
    return Decimal(max(ajuste[{"I": "utilidad", "II": "gastos_fijos", "III": "jornales"}[concepto]], CERO))


def tasa(inciso: Datos, ajuste: Datos) -> Decimal:
    """The share of each peso of sales that the inciso stands for. A net loss is borne by expenses and wages."""
    if not inciso.get("concepto"):
        return Decimal(ajuste["beneficio_anual"] / ajuste["ventas_anuales"])
    propia = importe_del_ejercicio(inciso["concepto"], ajuste) / ajuste["ventas_anuales"]
    fijos = ajuste["gastos_fijos"] + ajuste["jornales"]
    if ajuste["utilidad"] < 0 and fijos:
        propia *= max(CERO, (fijos + ajuste["utilidad"]) / fijos)
    return Decimal(propia)


@dataclass(frozen=True)
class Medida:
    """One inciso's loss, slice by slice."""

    tarifa: Tarifa
    inciso: Datos
    suma: Decimal
    ajuste: Datos
    periodo: Lapso
    calendario: Calendario

    @property
    def metodo(self) -> str:
        return str(self.tarifa.parametros["perdida"])

    def en(self, tramo: Tramo, lapso: Lapso) -> Decimal:
        """Negative where trade ran above what was expected."""
        dentro = tramo.lapso.dentro_de(lapso)
        if self.metodo in POR_GRADO:
            grado = tramo.importe("grado_pct") / CIEN
            if self.metodo == "tiempo":
                diario = self.inciso["fraccion_diaria_pct"] / CIEN * min(self.suma, self.ajuste["beneficio_anual"])
                return Decimal(diario * grado * dentro.dias_habiles(self.calendario))
            paga = grado == 1 or not self.tarifa.parametros["solo_paro_total"]
            return Decimal(self.inciso["importe_diario"] * grado * dentro.dias) if paga else CERO
        baja = tramo.esperado - tramo.real
        if self.metodo == "gastos_extra":
            baja = -baja
        elif self.metodo in POR_VENTAS:
            baja *= tasa(self.inciso, self.ajuste)
        cubierta = self.periodo.primeros(int(self.inciso.get("nomina_dias") or 0))
        nomina = tramo.importe("nomina") * (tramo.parte(lapso) - tramo.parte(lapso.dentro_de(cubierta)))
        return (baja - tramo.importe("ahorros")) * tramo.parte(lapso) - nomina

    def tope(self, tramo: Tramo) -> Decimal | None:
        dentro = tramo.lapso.dentro_de(self.periodo)
        if self.metodo == "rentas":
            return self.suma / 12 * dentro.meses
        if self.metodo != "perdida_real":
            return None
        unidades = {"dia": Decimal(dentro.dias), "semana": Decimal(dentro.dias) / 7, "mes": dentro.meses}
        return Decimal(self.inciso["limite_periodo"] * unidades[self.inciso["unidad_limite"]])
