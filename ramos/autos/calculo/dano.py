"""Settling the vehicle itself: valuation, the total-loss rule, theft, underinsurance and the deductible."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.memoria import Linea
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.amparo import casco_de, clase_de
from ramos.autos.calculo.estadistica import menos
from ramos.autos.calculo.vehiculo import deducible
from tarifas.contrato.liquidacion import Caso, Indemnizacion
from tarifas.contrato.tarificacion import Contrato

EDAD_PARA_PESADOS = 21


class Dano(NamedTuple):
    indemnizaciones: list[Indemnizacion]
    memoria: list[Linea]
    avisos: list[str]
    gastos: list[Indemnizacion]
    total: bool = False


def _refacciones(fila: Datos) -> Decimal:
    return redondear(fila["refacciones"] * menos(fila.get("depreciacion_pct") or CERO))


def _concepto(fila: Datos) -> str:
    notas = ["reparado antes de valuar"] if fila["ya_reparado"] else []
    if pct := fila.get("depreciacion_pct"):
        notas.append(f"{formato.dinero(fila['refacciones'])} menos {formato.porcentaje(pct)} de depreciación")
    return fila["concepto"] + (f" ({'; '.join(notas)})" if notas else "")


def cuadro_de_valuacion(filas: Sequence[Datos]) -> Cuadro:
    importes = [(_refacciones(fila), fila["mano_de_obra"], _refacciones(fila) + fila["mano_de_obra"]) for fila in filas]
    return Cuadro(
        "Valuación, sin IVA",
        [Columna("Pieza o trabajo"), *(Columna(t, Unidad.DINERO) for t in ("Refacciones", "Mano de obra", "Suma"))],
        [(_concepto(fila), *suyos) for fila, suyos in zip(filas, importes, strict=True)],
        ("Total", *(sum(columna, CERO) for columna in zip(*importes, strict=True))),
    )


def filas_procedentes(ajuste: Datos) -> list[Datos]:
    """What was repaired before the valuation counts only if the insurer was late to value."""
    return [fila for fila in ajuste.get("valuacion", ()) if not fila["ya_reparado"] or ajuste["valuacion_tardia"]]


def _reparacion(ajuste: Datos, memoria: list[Linea]) -> Decimal:
    filas = filas_procedentes(ajuste)
    refacciones = sum((_refacciones(fila) for fila in filas), CERO)
    mano_de_obra = sum((fila["mano_de_obra"] for fila in filas), CERO)
    iva = redondear((refacciones + mano_de_obra) * ajuste["iva_pct"] / CIEN)
    memoria += [
        Linea("Refacciones", refacciones, fuente="Valuación"),
        Linea("Mano de obra", mano_de_obra, fuente="Valuación"),
        Linea("IVA de la reparación", iva, entradas=formato.porcentaje(ajuste["iva_pct"])),
        Linea("Costo de la reparación", refacciones + mano_de_obra + iva),
    ]
    return refacciones + mano_de_obra + iva


def umbrales(contrato: Contrato) -> tuple[Decimal, Decimal]:
    """Damage above the first is a total loss on request; above the second, always. The policy may agree others."""
    opcional, siempre = (
        contrato.tarifa.parametros[clave] if contrato.datos[clave] is None else contrato.datos[clave]
        for clave in ("perdida_total_opcional_pct", "perdida_total_pct")
    )
    return min(opcional, siempre), siempre


def _es_total(caso: Caso, ajuste: Datos, costo: Decimal, dano: Dano) -> bool:
    (opcional, siempre), razon = umbrales(caso.contrato), costo * CIEN / ajuste["valor"]
    regla = f"Total si pasa de {formato.numero(siempre)} %, o de {formato.numero(opcional)} % a petición del asegurado"
    dano.memoria.append(Linea("Reparación entre valor", razon, Unidad.PORCENTAJE, regla))
    if ajuste["pide_perdida_total"] and razon <= opcional:
        mensaje = f"El daño es {formato.porcentaje(razon, 2)} del valor: debe pasar de {formato.numero(opcional)} %."
        raise DatosInvalidos({"pide_perdida_total": mensaje})
    if opcional < razon <= siempre and not ajuste["pide_perdida_total"]:
        dano.avisos.append(
            f"El daño pasa de {formato.numero(opcional)} % del valor: el asegurado puede pedir la pérdida total."
        )
    return razon > siempre or ajuste["pide_perdida_total"]


def _deducible(caso: Caso, ajuste: Datos, cobertura: str, limite: Decimal, costo: Decimal | None) -> Linea:
    """A share of the cover's limit, not of the loss. Glass and young drivers of heavy trucks may have their own."""
    tarifa, inciso = caso.contrato.tarifa, caso.incisos[0]
    clase, cual = clase_de(caso.contrato, inciso), c.RT if cobertura == c.RT else c.DM
    pct, sobre = deducible(tarifa, clase, cual, inciso.datos.get(f"deducible_{cual}"))["deducible"], limite
    etiqueta, cristales = "Deducible", tarifa.parametros["deducible_cristales_pct"]
    de_joven, edad = tarifa.parametros["deducible_menor_21_pct"], ajuste.get("edad_del_conductor")
    if caso.causa == c.CRISTALES and cristales is not None and costo is not None:
        etiqueta, pct, sobre = "Deducible de cristales", cristales, costo
    elif clase == c.PESADO and caso.causa in c.CHOQUES and de_joven and edad and edad < EDAD_PARA_PESADOS:
        etiqueta, pct = "Deducible por conductor menor de 21 años", max(pct, de_joven)
    entradas = f"{formato.porcentaje(pct)} × {formato.dinero(sobre)}"
    return Linea(etiqueta, redondear(sobre * pct / CIEN), entradas=entradas, fuente="Póliza")


def indemnizar(caso: Caso, ajuste: Datos, cobertura: str, costo: Decimal | None, memoria: list[Linea]) -> Indemnizacion:
    """A repair of this cost, or a total loss if there is none. The proportion comes before the deductible."""
    inciso, valor = caso.incisos[0], ajuste["valor"]
    suma, tipo = inciso.coberturas[cobertura].suma_asegurada, inciso.datos.get("tipo_de_valor")
    if tipo in ("convenido", "factura"):
        valor = suma
        memoria.append(Linea("Valor pactado", suma, fuente="Póliza"))
    perdida, limite = valor if costo is None else costo, min(valor, suma)
    proporcion = exceso = CERO
    if costo is None:
        memoria.append(Linea("Pérdida: el valor del vehículo", valor))
    if tipo == "fija" and suma < valor and not caso.cubierto_entre_todos(inciso, cobertura, suma, valor):
        proporcion = perdida - redondear(perdida * suma / valor)
        entradas = f"Suma de {formato.dinero(suma)} entre valor de {formato.dinero(valor)}"
        memoria.append(Linea("Proporción a cargo del asegurado", -proporcion, entradas=entradas))
    elif perdida > limite:
        exceso = perdida - limite
        memoria.append(Linea("Exceso sobre la suma asegurada", -exceso, entradas=formato.dinero(limite)))
    linea = _deducible(caso, ajuste, cobertura, limite, costo)
    a_cargo = min(linea.resultado or CERO, perdida - proporcion - exceso)
    concepto = "Robo total" if caso.causa == c.ROBO else "Pérdida total" if costo is None else "Reparación"
    indemnizacion = Indemnizacion(inciso.numero, cobertura, perdida, proporcion, CERO, a_cargo, exceso, concepto)
    memoria += [linea._replace(resultado=-a_cargo), Linea(concepto, indemnizacion.importe, total=True)]
    return indemnizacion


def _gastos(caso: Caso, ajuste: Datos, cobertura: str, dano: Dano) -> None:
    """Towing and the cost of limiting the damage bear no deductible. What the sum cannot take is paid beside it."""
    contrato, inciso = caso.contrato, caso.incisos[0]
    for clave, concepto in (
        ("traslado", "Rescate y traslado"),
        ("gastos_de_proteccion", "Gastos para limitar el daño"),
    ):
        if not (gasto := ajuste.get(clave)):
            continue
        tope, regla = gasto, ""
        if clave == "traslado" and ajuste["otro_destino"]:
            parametros = contrato.tarifa.parametros
            diario, dias = contrato.serie(parametros["unidad_de_cuenta"], caso.fecha), parametros["tope_traslado_dias"]
            if dias * diario < tope:
                tope, regla = redondear(dias * diario), f"A otro destino: hasta {dias} días × {formato.dinero(diario)}"
        libre = inciso.coberturas[cobertura].suma_asegurada - sum(una.importe for una in dano.indemnizaciones)
        if aparte := max(tope - libre, CERO):
            dano.gastos.append(Indemnizacion(inciso.numero, cobertura, aparte, concepto=concepto))
            dano.memoria.append(Linea(f"{concepto}: se reembolsa aparte", aparte, entradas="Rebasa la suma asegurada"))
        if gasto > aparte:
            una = Indemnizacion(inciso.numero, cobertura, gasto - aparte, exceso=gasto - tope, concepto=concepto)
            dano.indemnizaciones.append(una)
            dano.memoria.append(Linea(concepto, una.importe, entradas=regla, total=True))


def _exencion(caso: Caso, principal: Indemnizacion, dano: Dano) -> None:
    amparo = caso.incisos[0].coberturas.get(c.EXENCION)
    if amparo and principal.deducible:
        exceso = max(principal.deducible - amparo.suma_asegurada, CERO)
        una = Indemnizacion(principal.inciso, c.EXENCION, principal.deducible, concepto="Devolución del deducible")
        dano.indemnizaciones.append(replace(una, exceso=exceso, devuelve=principal.cobertura))
        dano.memoria.append(Linea(una.concepto, una.importe - exceso, fuente="Exención de deducible", total=True))


def responden(coberturas: Sequence[str], total: bool) -> list[str]:
    return [cobertura for cobertura in coberturas if total or cobertura != c.DM_PT]


def liquidar(caso: Caso, ajuste: Datos) -> Dano:
    dano, coberturas = Dano([], [], [], []), casco_de(caso.incisos[0], caso.causa)
    robo = caso.causa == c.ROBO
    if not coberturas or not (robo or ajuste["valuacion"] or ajuste["traslado"] or ajuste["gastos_de_proteccion"]):
        return dano
    dano.memoria.append(Linea("Vehículo"))
    dano.memoria.append(Linea("Valor al ocurrir el siniestro", ajuste["valor"], fuente=ajuste["fuente_del_valor"]))
    costo = None
    if not robo:
        if len(filas_procedentes(ajuste)) < len(ajuste["valuacion"]):
            dano.avisos.append("No se paga lo que se reparó antes de la valuación.")
        costo = _reparacion(ajuste, dano.memoria)
        costo = None if _es_total(caso, ajuste, costo, dano) else costo
    if not (coberturas := responden(coberturas, total=costo is None)):
        dano.avisos.append("La póliza solo ampara la pérdida total del vehículo: la reparación no se paga.")
        return dano
    if costo is None or costo:
        dano.indemnizaciones.append(indemnizar(caso, ajuste, coberturas[0], costo, dano.memoria))
    _gastos(caso, ajuste, coberturas[0], dano)
    if dano.indemnizaciones:
        _exencion(caso, dano.indemnizaciones[0], dano)
    return dano._replace(total=costo is None)
