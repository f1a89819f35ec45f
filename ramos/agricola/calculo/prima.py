"""The premium of one plot, and the tables that its papers print."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.memoria import Linea, Memoria
from nucleo.texto import como_clave
from ramos.agricola.calculo import programa
from ramos.agricola.calculo.experiencia import prima_comercial
from ramos.agricola.campos.producto import COBERTURA, RIESGOS
from ramos.agricola.campos.riesgo import parcelas_lejanas
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato, PrimaDeCobertura, Tarificacion

PCT = Unidad.PORCENTAJE
DECIMALES_DE_TASA = Decimal("0.0001")
PARCELAS_QUE_SE_MIDEN = 200


@dataclass(frozen=True)
class Tasa:
    """Rounded to the four decimals that the policy prints, so that cover × rate can be checked by hand."""

    pct: Decimal
    memoria: Memoria
    avisos: tuple[str, ...]


def _calcular_tasa(
    tarifa: Tarifa,
    fila: Datos,
    siembra: date,
    opcionales: Sequence[str],
    elegidos: Sequence[str],
    extraprima: Decimal | None,
) -> Tasa:
    pura = programa.tasa_pura(tarifa, fila, siembra.month)
    if pura is None:
        raise DatosInvalidos({"zona": f"La tarifa no tiene tasa para {programa.describir(fila)}."})
    fuente = f"Tasas: {pura.zona}, {fila['cultivo']}"
    lineas = [Linea(nombre, parte, PCT, fuente=fuente) for nombre, parte in pura.partes]
    lineas.append(Linea("Prima pura total", pura.total_pct, PCT, fuente=fuente))
    adicionales = {riesgo: tarifa.fila("riesgos", riesgo=riesgo)["tasa_pct"] for riesgo in opcionales}
    lineas += [
        Linea(f"Riesgo opcional: {RIESGOS[r].lower()}", tasa, PCT, fuente="Riesgos cubiertos")
        for r, tasa in adicionales.items()
    ]
    total, gastos = pura.total_pct + sum(adicionales.values()), tarifa.parametros["gastos_pct"]
    entradas = (
        f"{formato.porcentaje(total, moneda=tarifa.moneda)} ÷ (1 − {formato.porcentaje(gastos, moneda=tarifa.moneda)} "
        "de gastos)"
    )
    lineas.append(Linea("Tasa de tarifa", prima_comercial(total, gastos).quantize(DECIMALES_DE_TASA), PCT, entradas))
    ajustes = [uno for uno in tarifa.tablas.get("recargos", ()) if como_clave(uno["concepto"]) in elegidos]
    if extraprima:
        ajustes.append({"concepto": "Extraprima del comité técnico", "tipo": "recargo", "porcentaje_pct": extraprima})
    recargos, descuentos = (
        [uno["porcentaje_pct"] for uno in ajustes if uno["tipo"] == tipo] for tipo in ("recargo", "descuento")
    )
    tasa = prima_comercial(total, gastos, recargos, descuentos).quantize(DECIMALES_DE_TASA)
    lineas += [Linea(f"{uno['tipo'].capitalize()}: {uno['concepto']}", uno["porcentaje_pct"], PCT) for uno in ajustes]
    if ajustes:
        lineas.append(Linea("Tasa comercial", tasa, PCT, "Tasa de tarifa × (1 + recargos) × (1 − descuentos)"))
    prestada = f"La zona {fila['zona']} no tiene tasa propia: se usa la de {pura.zona}, su zona similar."
    return Tasa(tasa, tuple(lineas), (prestada,) if pura.zona != fila["zona"] else ())


def tasa_de(contrato: Contrato, inciso: Datos) -> Tasa:
    """Remembered per tariff: the growers of a collective policy share a handful of rates."""
    tarifa, poliza = contrato.tarifa, contrato.datos
    siembra = programa.siembra_de(poliza, inciso)
    variables = (
        tuple(poliza.get("riesgos_opcionales", ())),
        tuple(inciso.get("recargos", ())),
        inciso.get("extraprima_pct"),
    )
    llave = ("tasa", *(poliza[clave] for clave in programa.LLAVE), poliza["fecha_de_siembra"], siembra, *variables)
    if llave not in tarifa.derivados:
        fila = programa.condiciones(tarifa, poliza)
        temporada = programa.temporada_de(fila, poliza["fecha_de_siembra"])
        for campo, dia in (("fecha_de_siembra", poliza["fecha_de_siembra"]), ("siembra", siembra)):
            if not temporada.admite(dia):
                periodo = f"del {fila['siembra_desde']} al {fila['siembra_hasta']}"
                raise DatosInvalidos(
                    {campo: f"El {formato.fecha(dia)} queda fuera del periodo de siembra de este ciclo, {periodo}."}
                )
        tarifa.derivados[llave] = _calcular_tasa(tarifa, fila, siembra, *variables)
    return tarifa.derivados[llave]


def texto_del_deducible(tarifa: Tarifa) -> str:
    if not tarifa.parametros["deducible_pct"]:
        return "Sin deducible"
    base = "la pérdida" if tarifa.parametros["deducible_sobre"] == "perdida" else "la suma asegurada"
    return f"Deducible: {formato.porcentaje(tarifa.parametros['deducible_pct'], moneda=tarifa.moneda)} de {base}"


def tarificar(contrato: Contrato, inciso: Datos) -> Tarificacion:
    tarifa, moneda = contrato.tarifa, contrato.tarifa.moneda
    fila, tasa = programa.condiciones(tarifa, contrato.datos), tasa_de(contrato, inciso)
    if (inciso["latitud"] is None) != (inciso["longitud"] is None):
        raise DatosInvalidos({"longitud": "Escriba la latitud y la longitud, o ninguna de las dos."})
    hectareas = f"{formato.numero(inciso['hectareas'], moneda=moneda)} ha"
    suma = redondear(inciso["hectareas"] * fila["cobertura_ha"])
    entradas = f"{hectareas} × {formato.dinero(fila['cobertura_ha'], moneda, codigo=False)}"
    lineas = [Linea("Cobertura", suma, entradas=entradas, fuente=f"Programa: {programa.describir(fila)}")]
    if inciso["salvamento"]:
        suma += inciso["salvamento"]
        lineas.append(Linea("Cobertura adicional para salvamento", inciso["salvamento"]))
    prima = redondear(suma * tasa.pct / CIEN)
    producto = f"{formato.dinero(suma, moneda, codigo=False)} × {formato.porcentaje(tasa.pct, moneda=moneda)}"
    lineas += [*tasa.memoria, Linea("Prima", prima, entradas=producto, total=True)]
    return Tarificacion(
        coberturas=(PrimaDeCobertura(COBERTURA, suma, prima, texto_del_deducible(tarifa)),),
        memoria=tuple(lineas),
        descripcion=", ".join(filter(None, (inciso["parcela"], f"{hectareas} de {fila['cultivo']}"))),
        suma_asegurada=suma,
        zona=fila["zona"],
        clase=fila["cultivo"],
        avisos=tasa.avisos,
    )


def condiciones_del_cultivo(contrato: Contrato, incisos: Sequence[Datos]) -> Cuadro:
    tarifa, poliza, moneda = contrato.tarifa, contrato.datos, contrato.tarifa.moneda
    fila = programa.condiciones(tarifa, poliza)
    temporada = programa.temporada_de(fila, poliza["fecha_de_siembra"])
    ajuste = 1 + tarifa.parametros["ajuste_general_pct"] / CIEN
    tasas = sorted({tasa_de(contrato, inciso).pct * ajuste for inciso in incisos})
    celdas = {
        Columna("Superficie (ha)", Unidad.NUMERO): sum(inciso["hectareas"] for inciso in incisos),
        Columna("Cobertura por ha", Unidad.DINERO): fila["cobertura_ha"],
        Columna("Tasa", PCT): " a ".join(
            formato.porcentaje(tasa, moneda=moneda) for tasa in dict.fromkeys(tasas[:1] + tasas[-1:])
        ),
        Columna("Siembra desde", Unidad.FECHA): temporada.siembra_desde,
        Columna("Siembra hasta", Unidad.FECHA): temporada.siembra_hasta,
        Columna("Cosecha hasta", Unidad.FECHA): temporada.cosecha_hasta,
    }
    riesgos = ", ".join(RIESGOS[riesgo].lower() for riesgo in programa.riesgos_cubiertos(tarifa, poliza))
    nota = f"Riesgos cubiertos: {riesgos}."
    limite = tarifa.parametros["distancia_maxima_km"]
    if len(incisos) <= PARCELAS_QUE_SE_MIDEN and (lejanas := parcelas_lejanas(incisos, float(limite))):
        nota += f" Parcelas a más de {formato.numero(limite)} km del resto del predio: {len(lejanas)}."
    return Cuadro("Condiciones del cultivo", list(celdas), [list(celdas.values())], nota=nota)


def inversiones_por_mes(contrato: Contrato, incisos: Sequence[Datos]) -> Cuadro:
    fila = programa.condiciones(contrato.tarifa, contrato.datos)
    hectareas = sum(inciso["hectareas"] for inciso in incisos)
    meses, anterior = [], CERO
    for mes in programa.calendario(contrato.tarifa, fila):
        exacto = fila["cobertura_ha"] * mes["costo_acumulado_pct"] / CIEN
        acumulado = redondear(exacto)
        meses.append(
            (
                mes["mes"],
                mes["labores"],
                acumulado - anterior,
                mes["costo_acumulado_pct"],
                acumulado,
                redondear(exacto * hectareas),
            )
        )
        anterior = acumulado
    columnas = (
        Columna("Mes", Unidad.ENTERO),
        Columna("Labores"),
        Columna("Del mes, por ha", Unidad.DINERO),
        Columna("Acumulado", PCT),
        Columna("Acumulado por ha", Unidad.DINERO),
        Columna("Acumulado total", Unidad.DINERO),
    )
    return Cuadro("Inversiones indemnizables por mes", columnas, meses, nota="El mes 1 empieza el día de la siembra.")
