"""The reserves that rest on a method: riesgos en curso, IBNR, those that roll forward, and the solvency margin."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db.models import Q

from nucleo import formato
from nucleo.dinero import CERO, CIEN, IMPORTE_MAXIMO, redondear
from nucleo.errores import ErrorDeNegocio
from nucleo.fechas import nombre_de_mes, sumar_meses
from nucleo.memoria import Linea, Memoria
from nucleo.models import Moneda, suma
from nucleo.series import SerieSinValor, valor_de_serie
from reservas.calculo import acumulativas, riesgos_en_curso
from reservas.calculo.conceptos import ACUMULATIVAS, SIN_RAMO, Saldos, Segmento
from reservas.calculo.conceptos import Concepto as C
from reservas.calculo.criterios import FACTORES_DE_SONR, METODOS_EN_CURSO, METODOS_IBNR
from reservas.calculo.ibnr import HistoriaInsuficiente, estimar
from reservas.calculo.resultados import Resultados
from reservas.calculo.riesgos_en_curso import resultado
from reservas.calculo.solvencia import Tramos, cubre_el_margen, margen_de_solvencia
from reservas.models import Apunte
from reservas.selectors import libros
from reservas.selectors.cierres import criterio_de, criterio_guardado
from reservas.selectors.experiencia import de_segmento, primas_de, triangulo_de
from reservas.selectors.partidas import devengada_por_periodo, finales_de_periodo

SOLVENCIA = "solvencia"
_TASAS = {Moneda.MXN.value: "cetes", Moneda.USD.value: "sofr"}


def _ultimos_meses(corte: date, meses: int, filtro: Q, *fuentes: str) -> Saldos:
    """``filtro`` must keep to one currency."""
    filtro &= Q(mes__gt=sumar_meses(corte.replace(day=1), -meses))
    saldos = Saldos()
    for fuente in fuentes:
        for _, _, concepto, importe in libros.sumar(libros.FUENTES[fuente], corte, filtro):
            saldos[concepto] += importe
    return saldos


@dataclass
class Estimador:
    """Works out one ramo's reserves from its ledger figures and the close before. ``saldos`` gains them."""

    segmento: Segmento
    corte: date
    saldos: Saldos
    anteriores: Saldos
    desde: date | None  # the first month of the period; None in a first close
    memorias: dict[str, Memoria] = field(default_factory=dict)
    avisos: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.criterio, self.cartera = criterio_de(self.segmento, self.corte), de_segmento(self.segmento)
        self.apuntes = Apunte.objects.filter(moneda=self.segmento.moneda, ramo=self.segmento.ramo, mes__lte=self.corte)

    def _fijar(self, concepto: C, memoria: Memoria) -> None:
        self.saldos[concepto], self.memorias[concepto] = resultado(memoria), memoria

    def _ceder(self, concepto: C, base: Decimal, cedida: Decimal, bruta: Decimal, prima: str) -> None:
        """The reinsurers' share of an estimate follows their share of the premium."""
        if base and cedida and bruta:
            factor = cedida / bruta
            entradas = f"{prima}: {formato.dinero(cedida)} cedida de {formato.dinero(bruta)}"
            parte = Linea(concepto.etiqueta, redondear(base * factor), entradas=entradas, factor=factor, total=True)
            self._fijar(concepto, (Linea("Base", base), parte))

    def _insuficiencia(self) -> Memoria:
        criterio = self.criterio
        (devengada,) = primas_de(self.cartera, self.corte, 24, 1)
        ocurridos = _ultimos_meses(self.corte, 24, self.cartera.filtro, "siniestros").de(C.PAGADO, C.PENDIENTES)
        comision = self.saldos[C.COMISION] / self.saldos[C.EMITIDA] if self.saldos[C.EMITIDA] else CERO
        egresos = ocurridos + redondear(devengada * (comision + criterio["administracion_pct"] / CIEN))
        return riesgos_en_curso.con_insuficiencia(
            self.saldos[C.NO_DEVENGADA], criterio["expedicion_pct"], egresos, devengada, devengada
        )

    def en_curso(self) -> None:
        criterio, metodo = self.criterio, self.criterio["en_curso"]
        bruta, cedida = self.saldos[C.NO_DEVENGADA], self.saldos[C.NO_DEVENGADA_CEDIDA]
        if metodo == "retenida":
            # Only the retained premium's commission: all of it could exceed what a large cession leaves.
            comision = redondear(self.saldos[C.COMISION_NO_DEVENGADA] * (bruta - cedida) / bruta) if bruta else CERO
            memoria = riesgos_en_curso.retenida_menos_comision(bruta - cedida, comision)
        elif metodo == "fondo":
            memoria = riesgos_en_curso.de_un_fondo(bruta, cedida, criterio["gastos_pct"], criterio["rendimiento_pct"])
        else:
            claves = ("siniestralidad_pct", "administracion_pct", "capital", "duracion", "costo_de_capital_pct")
            parametros = (criterio[clave] for clave in claves)
            memoria = (
                self._insuficiencia() if metodo == "colombia" else riesgos_en_curso.estatutaria(bruta, *parametros)
            )
            # Neither the risk margin nor the deficiency, which come last, is recoverable.
            sin_recargo = resultado(memoria) - resultado(memoria[:-1])
            self._ceder(C.EN_CURSO_CEDIDA, sin_recargo, cedida, bruta, C.NO_DEVENGADA.etiqueta)
        self._fijar(C.EN_CURSO, (Linea(METODOS_EN_CURSO[metodo]), *memoria))
        if bruta and not criterio_guardado(self.segmento, self.corte):
            self.avisos.append(f"{self.segmento} se valuó con los métodos por omisión. Elíjalos en «Criterios».")

    def _ibnr_por_metodo(self, metodo: str) -> tuple[Decimal, str]:
        criterio = self.criterio
        if metodo == "cadena":
            try:
                estimacion = estimar(triangulo_de(self.cartera, self.corte, int(criterio["meses"])))
            except HistoriaInsuficiente as error:
                self.avisos.append(f"{self.segmento} quedó sin IBNR. {error}")
                return CERO, str(error)
            ultimo = formato.dinero(Decimal(sum(estimacion.ultimos)), self.segmento.moneda)
            return max(redondear(Decimal(sum(estimacion.ibnr))), CERO), f"Último de {ultimo} menos lo ocurrido"
        anios = primas_de(self.cartera, self.corte, 12, 1 if metodo == "porcentaje" else 5)[::-1]
        factores, margen = [CIEN], CERO
        if metodo == "estatutario":
            factores = [criterio[clave] for clave in FACTORES_DE_SONR]
            margen = riesgos_en_curso.margen_de_riesgo(
                criterio["capital_sonr"], criterio["duracion_sonr"], criterio["costo_sonr_pct"]
            )
        primas = " + ".join(
            f"{formato.dinero(prima)} × {formato.porcentaje(factor)}"
            for prima, factor in zip(anios, factores, strict=True)
        )
        entradas = f"{formato.porcentaje(criterio['ibnr_pct'])} × ({primas}) + margen de {formato.dinero(margen)}"
        return acumulativas.sonr_estatutaria(anios, criterio["ibnr_pct"], factores, margen), entradas

    def ibnr(self) -> None:
        """An amount adopted for this very month prevails over any method."""
        metodo, adoptado = self.criterio["ibnr"], self.apuntes.filter(concepto=C.IBNR).order_by("mes", "pk").last()
        if adoptado and (metodo == "adoptado" or adoptado.mes == self.corte.replace(day=1)):
            metodo, importe = "adoptado", adoptado.importe
            entradas = f"En {nombre_de_mes(adoptado.mes)}: {adoptado.motivo}"
        elif metodo == "adoptado":
            importe, entradas = CERO, "Aún no se adopta ninguno"
        else:
            importe, entradas = self._ibnr_por_metodo(metodo)
        self._fijar(C.IBNR, (Linea(METODOS_IBNR[metodo]), Linea("IBNR", importe, entradas=entradas, total=True)))
        if importe and self.saldos[C.CEDIDA]:
            self._ceder_ibnr(importe)

    def _ceder_ibnr(self, importe: Decimal) -> None:
        """Unreported losses come from recent exposure, so they go to the contracts that earned its premium."""
        finales = finales_de_periodo(self.corte, 12, 1)
        (bruta,), (cedida,) = (devengada_por_periodo(self.cartera.filtro, finales, cedida=es) for es in (False, True))
        if bruta > 0:
            cedida = min(max(cedida, CERO), bruta)
            self._ceder(C.IBNR_CEDIDO, importe, cedida, bruta, "Prima devengada en doce meses")
        else:
            self._ceder(C.IBNR_CEDIDO, importe, self.saldos[C.CEDIDA], self.saldos[C.EMITIDA], "Prima emitida")

    def _limite_catastrofico(self) -> Decimal | None:
        if self.corte.month != 12 or self.criterio["pml"] is None:
            return None
        anios = (self.corte.replace(year=self.corte.year - atras) for atras in range(4, -1, -1))
        perdidas = (criterio_de(self.segmento, anio)["pml"] for anio in anios)
        return acumulativas.limite_catastrofico([pml for pml in perdidas if pml is not None])

    def acumulativas(self) -> None:
        base = Resultados(self.saldos - self.anteriores).devengada_de_tarifa
        del_periodo = self.apuntes.filter(mes__gte=self.desde) if self.desde else self.apuntes
        ajustes = dict(del_periodo.values_list("concepto").annotate(total=suma("importe")))
        for concepto in ACUMULATIVAS:
            inicial, tasa, limite = self.anteriores[concepto], CERO, None
            if concepto is C.CATASTROFICA:
                limite = self._limite_catastrofico()
                if inicial and self.segmento.moneda in _TASAS:
                    tasa = valor_de_serie(_TASAS[self.segmento.moneda], self.corte) / 12
            pct = self.criterio[f"{concepto}_pct"]
            mes = acumulativas.rodar(inicial, base, pct, tasa, ajustes.get(concepto, CERO), limite)
            if mes.saldo < 0:
                raise ErrorDeNegocio(f"{self.segmento}: los apuntes dejan negativa la {concepto.etiqueta.lower()}.")
            if inicial or mes.saldo or mes.liberado:
                titulo = f"{formato.porcentaje(pct)} de {formato.dinero(base)} de prima retenida devengada"
                self._fijar(concepto, mes.memoria(titulo))

    def _solvencia(self) -> Memoria:
        criterio, moneda = self.criterio, Q(moneda=self.segmento.moneda)
        unidad = valor_de_serie("uvr", date(self.corte.year - 1, 12, 31)) if criterio["en_uvr"] else 1
        anio = Resultados(_ultimos_meses(self.corte, 12, moneda, "primas", "siniestros", "siniestros_cedidos"))
        tramo = IMPORTE_MAXIMO if criterio["tramo"] is None else criterio["tramo"] * unidad
        medios, de_siniestros = CERO, None
        if criterio["por_siniestros"]:
            medios = redondear(Resultados(_ultimos_meses(self.corte, 36, moneda, "siniestros")).ocurridos / 3)
            tasas = criterio["siniestros_pct"], criterio["resto_siniestros_pct"]
            de_siniestros = Tramos(criterio["tramo_de_siniestros"] * unidad, *tasas)
        return margen_de_solvencia(
            anio.cambio[C.EMITIDA],
            Tramos(tramo, criterio["primas_pct"], criterio["resto_primas_pct"]),
            anio.ocurridos,
            anio.siniestros_retenidos,
            medios,
            de_siniestros,
            criterio["retencion_pct"],
        )

    def solvencia(self) -> None:
        try:
            memoria = self._solvencia()
        except SerieSinValor as error:
            self.avisos.append(f"No se calculó el margen de solvencia en {self.segmento.moneda}. {error}")
            return
        margen, patrimonio, primario = (
            resultado(memoria),
            self.criterio["patrimonio"],
            self.criterio["primario"] or CERO,
        )
        if patrimonio is not None:
            por_riesgo = self.criterio["por_riesgo_pct"] / CIEN
            memoria += (
                Linea("Patrimonio técnico", patrimonio, entradas=f"Capital primario: {formato.dinero(primario)}"),
                Linea(
                    "Retención máxima en un riesgo",
                    redondear(patrimonio * por_riesgo),
                    factor=por_riesgo,
                ),
                Linea("Sobrante o faltante", patrimonio - margen, total=True),
            )
            if not cubre_el_margen(margen, patrimonio, primario):
                self.avisos.append(
                    f"En {self.segmento.moneda}, el patrimonio técnico no cubre el margen de solvencia, o el capital"
                    " primario no llega a la mitad de él."
                )
        self.memorias[SOLVENCIA] = memoria

    def estimar(self) -> None:
        if self.segmento.ramo == SIN_RAMO:
            self.solvencia()
        else:
            self.en_curso()
            self.ibnr()
            self.acumulativas()
