"""One settlement for every form: loss, admitted costs, the lesser of average and contribution, then the limit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear, repartir
from nucleo.errores import DatosInvalidos
from nucleo.fechas import UN_DIA, Calendario
from nucleo.formato import Unidad, dinero, fecha, porcentaje
from nucleo.memoria import Linea
from ramos.beneficios.calculo import hojas, perdida, periodo
from ramos.beneficios.calculo.mes_por_mes import bloques
from ramos.beneficios.calculo.perdida import Medida, Tramo
from ramos.beneficios.calculo.prima import CATASTROFICA, INTERRUPCION
from ramos.incendio.calculo.catalogo import CATASTROFICOS, TERREMOTO
from ramos.incendio.calculo.indemnizacion import Partida
from ramos.incendio.calculo.liquidacion import consumido
from tarifas.contrato.liquidacion import Caso, IncisoAsegurado, Indemnizacion, Liquidacion


def cobertura_para(inciso: IncisoAsegurado, causa: str) -> str:
    return CATASTROFICA if causa in CATASTROFICOS and CATASTROFICA in inciso.coberturas else INTERRUPCION


@dataclass
class Cuenta:
    """One inciso's loss as it is built up, with the steps that explain it."""

    inciso: IncisoAsegurado
    medida: Medida | None = None
    perdida: Decimal = CERO
    gasto: Decimal = CERO
    pasos: list[Linea] = field(default_factory=list)

    @property
    def suma(self) -> Decimal:
        return self.inciso.coberturas[INTERRUPCION].suma_asegurada

    def fijar(self, etiqueta: str, importe: Decimal, entradas: str = "") -> None:
        self.perdida = redondear(max(importe, CERO))
        self.pasos.append(Linea(etiqueta, self.perdida, entradas=entradas))


def _sin_periodo(inciso: IncisoAsegurado, metodo: str, ajuste: Datos) -> Cuenta:
    cuenta, danos = Cuenta(inciso), ajuste["indemnizacion_danos"]
    if metodo == "chomage":
        parte = inciso.datos["porcentaje_pct"]
        cuenta.fijar("Pérdida convenida", danos * parte / CIEN, f"{porcentaje(parte)} de {dinero(danos)}")
    else:
        precio = ajuste["precio_neto"]
        cuenta.fijar("Margen perdido", precio - danos, f"{dinero(precio)} a precio de venta − {dinero(danos)} de daños")
    return cuenta


def _por_tramos(
    caso: Caso, inciso: IncisoAsegurado, tramos: Sequence[Tramo], ajuste: Datos, calendario: Calendario
) -> Cuenta:
    cuenta, tarifa = Cuenta(inciso), caso.contrato.tarifa
    lapso, motivo = periodo.de_indemnizacion(tarifa, inciso.datos, caso.fecha, ajuste, calendario)
    medida = cuenta.medida = Medida(tarifa, inciso.datos, cuenta.suma, ajuste, lapso, calendario)
    entradas = f"Del {fecha(lapso.desde)} al {fecha(lapso.hasta - UN_DIA)}"
    cuenta.pasos.append(
        Linea(
            "Días del período de indemnización",
            Decimal(lapso.dias),
            Unidad.ENTERO,
            entradas,
            fuente=f"Termina por: {motivo}",
        )
    )
    if medida.metodo in perdida.POR_VENTAS:
        tasa = CIEN * perdida.tasa(inciso.datos, ajuste)
        cuenta.pasos.append(Linea("Tasa sobre las ventas", tasa, Unidad.PORCENTAJE, fuente="Último ejercicio cerrado"))
    cuenta.fijar(
        "Pérdida en el período",
        sum((medida.en(tramo, lapso) for tramo in tramos), CERO),
        perdida.METODOS[medida.metodo],
    )
    if ahorros := ajuste.get(f"ahorros_{inciso.numero}"):
        cuenta.fijar("Menos ahorros", cuenta.perdida - ahorros, dinero(ahorros))
    if (fijada := ajuste.get(f"perdida_{inciso.numero}")) is not None:
        cuenta.fijar("Pérdida que fija el ajustador", fijada)
    return cuenta


def _repartir(cuentas: Sequence[Cuenta], importe: Decimal) -> Iterator[tuple[Cuenta, Decimal]]:
    """A figure of the whole claim goes to the incisos by their losses or, with none, by their sums."""
    pesos = [cuenta.perdida for cuenta in cuentas]
    partes = repartir(importe, pesos if any(pesos) else [cuenta.suma for cuenta in cuentas])
    return ((cuenta, parte) for cuenta, parte in zip(cuentas, partes, strict=True) if parte)


def _requerido(caso: Caso, cuenta: Cuenta, ajuste: Datos) -> Decimal:
    """The sum that should have been insured; zero where the form has no average."""
    parametros, datos = caso.contrato.tarifa.parametros, cuenta.inciso.datos
    if parametros["importe_requerido"] == "ninguno" or "sin_proporcion" in datos.get("endosos", ()):
        return CERO
    if parametros["perdida"] in perdida.POR_VENTAS:
        anual = (
            perdida.importe_del_ejercicio(datos["concepto"], ajuste)
            if datos.get("concepto")
            else ajuste["beneficio_anual"]
        )
        return Decimal(anual * (1 + ajuste["tendencia_pct"] / CIEN))
    return Decimal(ajuste["importe_verdadero"] * hojas.contribucion(datos) / CIEN)


def _partida(caso: Caso, cuenta: Cuenta, ajuste: Datos, suma_total: Decimal) -> Partida:
    """Average and other insurance do not multiply: the lesser applies."""
    requerido, otros = _requerido(caso, cuenta, ajuste), ajuste["otros_seguros"] or CERO
    k = min(Decimal(1), cuenta.suma / requerido) if requerido else Decimal(1)
    c = suma_total / (suma_total + otros)
    if requerido:
        entradas = f"{dinero(cuenta.suma)} asegurados de {dinero(requerido)} requeridos"
        cuenta.pasos.append(Linea("Proporción indemnizable", k, Unidad.FACTOR, entradas))
    if otros:
        cuenta.pasos.append(Linea("Parte de esta póliza", c, Unidad.FACTOR, f"Otros seguros por {dinero(otros)}"))
    exento = caso.contrato.tarifa.parametros["gastos_para_reducir"] == "sin_proporcion"
    amparado = cuenta.perdida * min(k, c) + cuenta.gasto * (c if exento else min(k, c))
    entradas = f"{dinero(cuenta.perdida)} × {porcentaje(CIEN * min(k, c))}"
    if cuenta.gasto:
        entradas += f" + {dinero(cuenta.gasto)} × {porcentaje(CIEN * (c if exento else min(k, c)))}"
    cuenta.pasos.append(Linea("Pérdida indemnizable", redondear(amparado), entradas=entradas))
    total = cuenta.perdida + cuenta.gasto
    partida = nueva_partida(caso, cuenta.inciso, total)
    partida.proporcion = amparado / total if total else Decimal(1)
    return partida


def nueva_partida(caso: Caso, inciso: IncisoAsegurado, importe: Decimal) -> Partida:
    """Capped at what other claims leave of the sum. Average still uses the sum contracted."""
    disponible = max(inciso.coberturas[INTERRUPCION].suma_asegurada - consumido(inciso), CERO)
    concepto = hojas.CONCEPTOS.get(inciso.datos.get("concepto", ""), "")
    partida = Partida(inciso.numero, cobertura_para(inciso, caso.causa), importe, tope=disponible, concepto=concepto)
    if caso.causa == TERREMOTO:
        partida.participacion_pct = _zona(caso)["participacion_pct"]
    return partida


def _zona(caso: Caso) -> Datos:
    return caso.contrato.tarifa.fila("zonas_sismicas", zona=caso.contrato.datos["zona_sismica"])


def _cerrar(caso: Caso, cuenta: Cuenta, partida: Partida, tramos: Sequence[Tramo]) -> Indemnizacion:
    datos, medida, disponible = cuenta.inciso.datos, cuenta.medida, partida.tope or CERO
    espera = max(datos.get("deducible_dias") or 0, _zona(caso)["dias_espera"] if caso.causa == TERREMOTO else 0)
    partida.deducible = datos.get("deducible_importe") or cuenta.suma * (datos.get("deducible_pct") or 0) / CIEN
    if medida and espera:
        inicial = max(sum((medida.en(tramo, medida.periodo.primeros(espera)) for tramo in tramos), CERO), CERO)
        partida.deducible += inicial
        disponible += inicial * partida.proporcion  # days that are not paid use none of the sum
    partida.tope = disponible
    if medida and medida.tope(tramos[0]) is not None:
        por_tramo = (
            min(max(medida.en(t, medida.periodo), CERO) * partida.proporcion, medida.tope(t) or CERO) for t in tramos
        )
        partida.tope = min(disponible, sum(por_tramo, cuenta.gasto))
    cierre = partida.cerrar()
    restas = (
        ("Participación del asegurado", cierre.participacion, porcentaje(partida.participacion_pct)),
        (
            "Excede el límite",
            cierre.exceso,
            f"Suma disponible de {dinero(disponible)}" if partida.tope == disponible else "Límite por período",
        ),
        ("Deducible", cierre.deducible, f"Los primeros {espera} días" if medida and espera else ""),
    )
    cuenta.pasos += [Linea(etiqueta, -importe, entradas=entradas) for etiqueta, importe, entradas in restas if importe]
    cuenta.pasos.append(Linea("Indemnización", cierre.importe, total=True))
    return cierre


def _avisos(caso: Caso, medidas: Sequence[Medida], tramos: Sequence[Tramo]) -> Iterator[str]:
    lapso = max((medida.periodo for medida in medidas), key=lambda uno: uno.dias)
    if faltan := lapso.dias - sum(tramo.lapso.dentro_de(lapso).dias for tramo in tramos):
        yield f"{faltan} días del período de indemnización no tienen cifras y no suman a la pérdida."
    for tramo in tramos:
        if tramo.importe("real") and tramo.importe("costos_esperados") and tramo.datos.get("costos_reales") is None:
            yield (
                f"El tramo del {fecha(tramo.lapso.desde)} tiene ingresos reales sin sus materiales: la pérdida "
                "sale menor de lo que fue."
            )
    if lapso.hasta > caso.contrato.fin:
        yield f"La póliza vence el {fecha(caso.contrato.fin)}; el período de indemnización continúa después."


def liquidar(caso: Caso, ajuste: Datos, calendario: Calendario, avisos: Sequence[str] = ()) -> Liquidacion:
    metodo = caso.contrato.tarifa.parametros["perdida"]
    if ajuste.get("entregas_detenidas") is False:
        raise DatosInvalidos({"entregas_detenidas": "Solo se indemniza si el daño del tercero detuvo las entregas."})
    if metodo in perdida.SIN_PERIODO:
        tramos, cuentas = [], [_sin_periodo(inciso, metodo, ajuste) for inciso in caso.incisos]
    else:
        tramos = perdida.tramos(ajuste["tramos"])
        cuentas = [_por_tramos(caso, inciso, tramos, ajuste, calendario) for inciso in caso.incisos]
    for fila in ajuste.get("excluido", ()):
        motivo = caso.contrato.tarifa.fila("exclusiones", clave=fila["motivo"])["texto"]
        for cuenta, parte in _repartir(cuentas, fila["importe"]):
            cuenta.fijar("Menos lo excluido", cuenta.perdida - parte, f"{dinero(parte)}: {motivo}")
    gasto, evitada = ajuste.get("gasto") or CERO, ajuste.get("perdida_evitada")
    if gasto and evitada is None:
        raise DatosInvalidos({"perdida_evitada": "Indique cuánta pérdida evitaron esos gastos."})
    for cuenta, parte in _repartir(cuentas, min(gasto, evitada or CERO)):
        cuenta.gasto = parte
        entradas = f"Se gastaron {dinero(gasto)} y se evitaron {dinero(evitada or CERO)}"
        cuenta.pasos.append(Linea("Gastos admitidos para reducir la pérdida", parte, entradas=entradas))
    suma_total = sum((cuenta.suma for cuenta in cuentas), CERO)
    cierres = [_cerrar(caso, cuenta, _partida(caso, cuenta, ajuste, suma_total), tramos) for cuenta in cuentas]
    memoria = [paso for c in cuentas for paso in (Linea(f"Inciso {c.inciso.numero}. {c.inciso.descripcion}"), *c.pasos)]
    if len(cierres) > 1:
        memoria.append(Linea("Indemnización total", sum((cierre.importe for cierre in cierres), CERO), total=True))
    if medidas := [cuenta.medida for cuenta in cuentas if cuenta.medida]:
        avisos = [*avisos, *_avisos(caso, medidas, tramos)]
    return Liquidacion(
        cierres, tuple(memoria), "Pérdida consecuencial", bloques(medidas, tramos) if medidas else (), avisos
    )


def remanentes(caso: Caso, pagos: Mapping[tuple[int, str], Decimal]) -> dict[tuple[int, str], Decimal]:
    """An inciso's two covers wear down one sum."""
    quedan = {}
    for inciso in caso.incisos:
        usado = consumido(inciso) + sum(pagos.get((inciso.numero, clave), CERO) for clave in inciso.coberturas)
        for clave, cobertura in inciso.coberturas.items():
            quedan[inciso.numero, clave] = max(cobertura.suma_asegurada - usado, CERO)
    return quedan


def estimar(caso: Caso, importe: Decimal) -> Liquidacion:
    """Before any figures are known: the loss spread by sum insured, with no average."""
    partes = repartir(redondear(importe), [inciso.coberturas[INTERRUPCION].suma_asegurada for inciso in caso.incisos])
    cierres = [nueva_partida(caso, inciso, parte).cerrar() for inciso, parte in zip(caso.incisos, partes, strict=True)]
    return Liquidacion(cierres, tuple(Linea(f"Inciso {cierre.inciso}", cierre.importe) for cierre in cierres))
