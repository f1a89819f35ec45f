"""Settling a crop claim. These products insure the money put into the crop, so no proportional rule applies."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Datos, validar
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.memoria import Linea
from ramos.agricola.calculo import programa
from ramos.agricola.calculo.actas import fallas_de_lotes
from ramos.agricola.calculo.prima import texto_del_deducible
from ramos.agricola.campos.ajuste import campos, densidad_de, proponer
from ramos.agricola.campos.producto import BANANO, COBERTURA, INTEGRAL
from tarifas.contrato.liquidacion import Caso, IncisoAsegurado, Indemnizacion, Liquidacion

TOTAL, PARCIAL, RESIEMBRA = "Pérdida total", "Pérdida parcial", "Resiembra"
SIN_DANO, PENDIENTE, REGIONAL = "Sin daño", "Pendiente de cosecha", "Pérdida regional"


@dataclass(frozen=True)
class Dano:
    """What one lot, or one whole farm, lost."""

    lote: str
    hectareas: Decimal
    tipo: str
    perdida: Decimal
    memoria: Sequence[Linea] = ()


def valor_maximo(hectareas: Decimal, rendimiento: Decimal, precio: Decimal, gastos_evitados: Decimal) -> Decimal:
    """Mexican law's ceiling: the crop expected without the loss, less the costs no longer incurred."""
    return max(redondear(hectareas * rendimiento * precio) - gastos_evitados, CERO)


class _Certificado:
    """One inciso on the day of the loss."""

    def __init__(self, caso: Caso, inciso: IncisoAsegurado) -> None:
        self.caso, self.inciso, self.tarifa = caso, inciso, caso.contrato.tarifa
        self.fila = programa.condiciones(self.tarifa, caso.contrato.datos)
        self.mes, self.avance_pct = programa.avance(self.tarifa, caso.contrato.datos, inciso.datos, caso.fecha)
        self.cobertura = inciso.coberturas[COBERTURA]

    def pesos(self, importe: Decimal) -> str:
        return formato.dinero(importe, self.tarifa.moneda, codigo=False)

    def numero(self, valor: Decimal) -> str:
        return formato.numero(valor, moneda=self.tarifa.moneda)

    def cobertura_del_mes(self, hectareas: Decimal) -> tuple[Decimal, Linea]:
        importe = redondear(hectareas * self.fila["cobertura_ha"] * self.avance_pct / CIEN)
        entradas = (
            f"{self.numero(hectareas)} ha × {self.pesos(self.fila['cobertura_ha'])} × {self.numero(self.avance_pct)} %"
        )
        return importe, Linea(
            f"Cobertura acumulada al mes {self.mes}",
            importe,
            entradas=entradas,
            fuente=f"Calendario: {self.fila['calendario']}",
        )

    def cosecha(self, etiqueta: str, lote: Datos, clave: str) -> tuple[Decimal, Linea]:
        precio = self.fila["precio_t"] if lote["precio_t"] is None else lote["precio_t"]
        valor = redondear(lote[clave] * precio)
        return valor, Linea(etiqueta, valor, entradas=f"{self.numero(lote[clave])} t × {self.pesos(precio)}")

    def con_tope_legal(self, lote: Datos, tipo: str, perdida: Decimal, restado: Decimal, lineas: list[Linea]) -> Dano:
        rendimiento = self.inciso.datos["rendimiento_t_ha"] or self.fila["rendimiento_t_ha"]
        tope = valor_maximo(lote["hectareas"], rendimiento, self.fila["precio_t"], restado)
        if self.tarifa.pais == "MX" and tope < perdida:
            perdida = tope
            entradas = "Cosecha que se esperaba sin el siniestro, menos lo cosechado o los gastos evitados"
            lineas.append(Linea("Tope: valor del interés asegurado", tope, entradas=entradas))
        return Dano(lote["lote"], lote["hectareas"], tipo, perdida, lineas)

    def lote(self, lote: Datos, sin_aviso: bool) -> Dano:
        if lote["estado"] == "sin_dano":
            return Dano(lote["lote"], lote["hectareas"], SIN_DANO, CERO)
        if lote["estado"] == "resiembra":
            costo = lote["costo_de_resiembra"]
            return Dano(
                lote["lote"], lote["hectareas"], RESIEMBRA, costo, [Linea("Costo de resiembra autorizado", costo)]
            )
        esperada, linea = self.cosecha("Valor de lo que aún podía cosecharse", lote, "cosecha_esperada_t")
        lineas = [linea, Linea("Costo que faltaba para cosechar", lote["por_invertir"])]
        umbral = self.tarifa.parametros["destruccion_total_pct"]
        arrasado = umbral is not None and (lote["destruido_pct"] or 0) > umbral
        if arrasado:
            lineas.append(
                Linea(
                    "Superficie o plantas destruidas",
                    lote["destruido_pct"],
                    Unidad.PORCENTAJE,
                    f"Más de {self.numero(umbral)} %",
                )
            )
        lineas.append(Linea("Inversiones comprobadas hasta el siniestro", lote["inversiones"]))
        if arrasado or lote["por_invertir"] > esperada or not (esperada or lote["cosecha_t"]):
            del_mes, linea = self.cobertura_del_mes(lote["hectareas"])
            perdida = min(lote["inversiones"], del_mes)
            lineas += [linea, Linea("Inversión indemnizable", perdida, entradas="La menor de las dos anteriores")]
            return self.con_tope_legal(lote, TOTAL, perdida, lote["por_invertir"], lineas)
        if sin_aviso:
            return Dano(
                lote["lote"], lote["hectareas"], PARCIAL, CERO, [Linea("Se cosechó sin aviso de recolección", CERO)]
            )
        if lote["cosecha_t"] is None:
            return Dano(lote["lote"], lote["hectareas"], PENDIENTE, CERO, lineas)
        return self.parcial(lote, lineas)

    def parcial(self, lote: Datos, lineas: list[Linea]) -> Dano:
        invertido = lote["inversiones"]
        if self.tarifa.parametros["esquema"] == INTEGRAL:
            invertido += lote["posteriores"] or CERO
            tope = redondear(self.cobertura.suma_asegurada * lote["hectareas"] / self.inciso.datos["hectareas"])
            lineas += [
                Linea("Inversiones posteriores autorizadas", lote["posteriores"] or CERO),
                Linea("Cobertura del lote", tope),
            ]
        else:
            tope, linea = self.cobertura_del_mes(lote["hectareas"])
            lineas.append(linea)
        cosecha, linea = self.cosecha("Menos el valor de la cosecha", lote, "cosecha_t")
        lineas += [
            Linea("Inversión indemnizable", min(invertido, tope), entradas="Las inversiones, hasta la cobertura"),
            linea,
        ]
        return self.con_tope_legal(lote, PARCIAL, max(min(invertido, tope) - cosecha, CERO), cosecha, lineas)

    def banano(self, lotes: Sequence[Datos]) -> Dano:
        datos = self.inciso.datos
        densidad = densidad_de(self.caso, datos, next((lote["densidad"] for lote in lotes if lote["densidad"]), None))
        plantas = densidad * datos["hectareas"]
        por_lote = [min(lote["plantas_danadas"], densidad * lote["hectareas"]) for lote in lotes]
        parte = sum(por_lote) / plantas
        perdida = redondear(self.cobertura.suma_asegurada * sum(por_lote) / plantas)
        lineas = [
            Linea(
                "Plantas antes del siniestro",
                plantas,
                Unidad.NUMERO,
                f"{self.numero(densidad)} plantas/ha × {self.numero(datos['hectareas'])} ha",
            ),
            *(
                Linea(f"Plantas dañadas en el lote {lote['lote']}", danadas, Unidad.NUMERO)
                for lote, danadas in zip(lotes, por_lote, strict=True)
            ),
            Linea("Daño de la finca", parte * CIEN, Unidad.PORCENTAJE, "Plantas dañadas ÷ plantas antes del siniestro"),
            Linea("Valor asegurado", self.cobertura.suma_asegurada),
        ]
        return Dano("Toda la finca", datos["hectareas"], TOTAL if parte == 1 else PARCIAL, perdida, lineas)

    def regional(self, dano_pct: Decimal) -> Dano:
        hectareas = self.inciso.datos["hectareas"]
        expuesto, linea = self.cobertura_del_mes(hectareas)
        lineas = [
            linea,
            Linea(
                "Daño medio de la región",
                dano_pct,
                Unidad.PORCENTAJE,
                "Fincas de la muestra, ponderadas por superficie",
            ),
        ]
        return Dano("Toda la finca", hectareas, REGIONAL, redondear(expuesto * dano_pct / CIEN), lineas)

    def danos(self, ajuste: Datos) -> list[Dano]:
        if ajuste["forma"] == "regional":
            return [self.regional(ajuste["dano_regional_pct"])]
        lotes = [lote for lote in ajuste["lotes"] if lote["inciso"] == self.inciso.numero]
        if self.tarifa.parametros["esquema"] == BANANO:
            return [self.banano(lotes)] if lotes else []
        return [self.lote(lote, ajuste["cosecho_sin_aviso"]) for lote in lotes]

    def indemnizar(self, danos: Sequence[Dano]) -> tuple[Indemnizacion, list[Linea]]:
        """Resowing is paid at its authorised cost, so it bears no deductible."""
        parametros, numero = self.tarifa.parametros, self.inciso.numero
        perdida = sum((dano.perdida for dano in danos), CERO)
        sujeta = sum((dano.perdida for dano in danos if dano.tipo != RESIEMBRA), CERO)
        base = sujeta if parametros["deducible_sobre"] == "perdida" else self.cobertura.suma_asegurada
        deducible = min(redondear(base * parametros["deducible_pct"] / CIEN), sujeta)
        exceso = max(perdida - deducible - self.cobertura.disponible, CERO)
        indemnizacion = Indemnizacion(
            numero, COBERTURA, perdida, deducible=deducible, exceso=exceso, concepto=_tipo(danos)
        )
        lineas = []
        for dano in danos:
            lineas += [
                Linea(f"Certificado {numero}, lote «{dano.lote}»: {dano.tipo.lower()}"),
                *dano.memoria,
                Linea("Pérdida", dano.perdida, total=True),
            ]
        if deducible:
            lineas.append(Linea("Deducible", -deducible, entradas=texto_del_deducible(self.tarifa)))
        if exceso:
            lineas.append(
                Linea(
                    "Exceso sobre la cobertura disponible",
                    -exceso,
                    entradas=f"Quedan {self.pesos(self.cobertura.disponible)}",
                )
            )
        return indemnizacion, [
            *lineas,
            Linea(f"Indemnización del certificado {numero}", indemnizacion.importe, total=True),
        ]


def _tipo(danos: Sequence[Dano]) -> str:
    tipos = {dano.tipo for dano in danos} - {SIN_DANO, PENDIENTE}
    return (
        "Pérdida total y parcial" if tipos == {TOTAL, PARCIAL} else " y ".join(sorted(tipos)).capitalize() or SIN_DANO
    )


def liquidar(caso: Caso, ajuste: Datos) -> Liquidacion:
    if errores := fallas_de_lotes(ajuste["lotes"], {inciso.numero: inciso.datos for inciso in caso.incisos}):
        raise DatosInvalidos(errores)
    indemnizaciones, memoria = [], []
    todos: list[tuple[int, Dano]] = []
    for inciso in caso.incisos:
        certificado = _Certificado(caso, inciso)
        if danos := certificado.danos(ajuste):
            indemnizacion, lineas = certificado.indemnizar(danos)
            indemnizaciones.append(indemnizacion)
            memoria += lineas
            todos += [(inciso.numero, dano) for dano in danos]
    avisos = [
        f"El lote «{dano.lote}» del certificado {numero} tiene pérdida parcial: se liquida con el acta de recolección."
        for numero, dano in todos
        if dano.tipo == PENDIENTE
    ]
    if avisos and not any(dano.perdida for _, dano in todos):
        raise DatosInvalidos({"lotes": " ".join(avisos)})
    if any(acta.datos.get("destruyo_sin_permiso") for acta in caso.actas):
        avisos.append(
            "El acta dice que el cultivo se destruyó antes de la visita o sin consentimiento: decida si procede "
            "el pago."
        )
    cuadro = Cuadro(
        "Resultado por lote",
        (
            Columna("Certificado"),
            Columna("Lote"),
            Columna("Superficie (ha)", Unidad.NUMERO),
            Columna("Resultado"),
            Columna("Pérdida", Unidad.DINERO),
        ),
        [(numero, dano.lote, dano.hectareas, dano.tipo, dano.perdida) for numero, dano in todos],
        ("Total", "", sum(dano.hectareas for _, dano in todos), "", sum(dano.perdida for _, dano in todos)),
    )
    return Liquidacion(indemnizaciones, tuple(memoria), _tipo([dano for _, dano in todos]), (cuadro,), avisos)


def espera_la_cosecha(caso: Caso) -> bool:
    """Whether the actas so far show a partial loss whose harvest has not been measured."""
    propuesto = proponer(caso)
    if not propuesto["lotes"]:
        return False
    ajuste = validar(campos(caso), propuesto)
    return any(dano.tipo == PENDIENTE for inciso in caso.incisos for dano in _Certificado(caso, inciso).danos(ajuste))
