"""What the adjuster enters for an interruption. The slices use the worksheet's own headings."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from nucleo.campos import Campo, Cuando, Datos, Esquema, Tipo, en_seccion, opcional, tanto
from nucleo.dinero import CERO, redondear
from nucleo.fechas import UN_DIA, sumar_meses
from ramos.beneficios.calculo import hojas
from ramos.beneficios.calculo.perdida import POR_GRADO, POR_VENTAS, SIN_PERIODO
from ramos.beneficios.calculo.periodo import Lapso
from ramos.beneficios.campos.producto import IMPORTES_REQUERIDOS
from tarifas.contrato.liquidacion import Caso, TipoDeActa
from tarifas.contrato.tarifa import Tarifa

MESES_PROPUESTOS = 6
RECHAZOS = {
    "sin_requisito": "El seguro en que se apoya la cobertura no estaba en vigor o no cubría el riesgo",
    "otros_bienes": "El daño no fue en los bienes o en los terceros que señala la póliza",
    "sin_interrupcion": "El daño no interrumpió las operaciones",
    "sin_libros": "No se llevaron o no se presentaron los libros",
}


def _fin(tarifa: Tarifa) -> Campo:
    if tarifa.parametros["fin_periodo"] == "reparacion":
        ayuda = "Lo que tomaría reparar con diligencia, no lo que tardó el asegurado. Ese día ya no se paga."
        return Campo("fin", "Día en que podía reanudar", Tipo.FECHA, ayuda=ayuda)
    return Campo("fin", "Día en que volvió a operar con normalidad", Tipo.FECHA, ayuda="Ese día ya no se paga.")


def actas(tarifa: Tarifa) -> list[TipoDeActa]:
    campos = [
        Campo("bienes", "Bienes dañados y cómo afectan la operación", Tipo.TEXTO_LARGO),
        Campo(
            "paro", "Interrupción", Tipo.OPCION, opciones={"total": "Total", "parcial": "Parcial", "ninguna": "Ninguna"}
        ),
        _fin(tarifa),
        Campo("libros", "Presentó libros e inventarios al día", Tipo.BOOLEANO),
        opcional("medidas", "Medidas para reanudar", Tipo.TEXTO_LARGO),
    ]
    tipos = [TipoDeActa("inspeccion_de_interrupcion", "Inspección de la interrupción", "siniestro", campos)]
    if tarifa.parametros["terceros"]:
        preguntas = {
            "origen": "Momento y origen del daño en el tercero",
            "intereses": "Intereses del asegurado y de otros",
            "seguros": "Todos los demás seguros",
            "cambios": "Cambios de nombre, giro, ubicación, gravámenes o dueño desde la emisión",
            "ocupacion": "Quién ocupaba el local dañado y para qué",
            "anexos": "Pólizas, cálculo de lo reclamado y pruebas que se anexan",
        }
        campos = [Campo(clave, etiqueta, Tipo.TEXTO_LARGO) for clave, etiqueta in preguntas.items()]
        tipos.append(TipoDeActa("declaracion_de_perdida", "Declaración de pérdida", "siniestro", campos))
    return tipos


def reparos_del_acta(caso: Caso) -> Iterator[str]:
    """What the last inspection found that bears on whether to pay at all."""
    libros = caso.contrato.tarifa.parametros["libros"]
    for acta in [acta for acta in caso.actas if acta.tipo == "inspeccion_de_interrupcion"][-1:]:
        if acta.datos["paro"] == "ninguna":
            yield "Según el acta no hubo interrupción, y sin ella no hay cobertura."
        if libros != "no" and not acta.datos["libros"]:
            efecto = ", lo que en esta forma anula el seguro" if libros == "nulidad" else ""
            yield f"Según el acta no se presentaron libros e inventarios al día{efecto}."


def _periodo(caso: Caso) -> Iterator[Campo]:
    tarifa, p = caso.contrato.tarifa, caso.contrato.tarifa.parametros
    origenes = {"dano": f"Daño a: {p['bienes'][:1].lower()}{p['bienes'][1:]}"}
    if p["reposicion_unidad"] == "dias_habiles":  # the manufacturing forms, which restock work in process
        origenes["materia_prima"] = "Solo la destrucción de materia prima"
    if p["acceso_dias"]:
        origenes["acceso"] = f"La autoridad prohibió el acceso (hasta {p['acceso_dias']} días)"
    yield Campo("origen", "Qué detuvo el negocio", Tipo.OPCION, opciones=origenes, defecto="dano")
    yield Campo(
        "dias_de_materia",
        "Días que habría durado esa materia prima",
        Tipo.ENTERO,
        positivo=True,
        maximo=3650,
        cuando=Cuando("origen", ("materia_prima",)),
    )
    if p["terceros"]:
        nombres = [tercero["razon_social"] for tercero in caso.contrato.datos["terceros"]]
        yield Campo("tercero", "Tercero dañado", Tipo.OPCION, opciones=dict(zip(nombres, nombres, strict=True)))
        yield Campo("entregas_detenidas", "El daño detuvo las entregas", Tipo.BOOLEANO)
        yield Campo("inicio_interrupcion", "Día en que se interrumpió el asegurado", Tipo.FECHA)
    yield _fin(tarifa)
    if p["reposicion_dias"]:
        unidad = "días laborables" if p["reposicion_unidad"] == "dias_habiles" else "días"
        ayuda = (
            f"Hasta {p['reposicion_dias']}, solo para volver al estado anterior. No cuenta rehacer producto terminado."
        )
        yield opcional(
            "reposicion_dias",
            "Tiempo para reponer existencias",
            Tipo.ENTERO,
            maximo=p["reposicion_dias"],
            unidad=unidad,
            ayuda=ayuda,
        )
    if any("periodo_extendido" in inciso.datos.get("endosos", ()) for inciso in caso.incisos):
        yield opcional("recuperacion", "Día en que se recuperaron las ventas", Tipo.FECHA)


def _con_costos(tarifa: Tarifa) -> bool:
    return tarifa.parametros["perdida"] == "margen" and tarifa.parametros["hoja"] in ("ganancias_brutas", "comercial")


def _columnas(caso: Caso) -> Iterator[Campo]:
    tarifa, metodo = caso.contrato.tarifa, caso.contrato.tarifa.parametros["perdida"]
    yield from (Campo("desde", "Del", Tipo.FECHA), Campo("hasta", "Al", Tipo.FECHA))
    if metodo in POR_GRADO:
        yield tanto("grado_pct", "Grado de paro", requerido=False)
        return
    titulos = {"rentas": ("Rentas esperadas", "Rentas cobradas"), "gastos_extra": ("Costo normal", "Costo real")}
    titulos |= dict.fromkeys(POR_VENTAS, ("Ventas esperadas", "Ventas reales"))
    esperado, real = titulos.get(metodo, ("Ingresos esperados", "Ingresos reales"))
    yield from (opcional("esperado", esperado, Tipo.DINERO), opcional("real", real, Tipo.DINERO))
    if _con_costos(tarifa):
        yield opcional("costos_esperados", "Materiales esperados", Tipo.DINERO)
        yield opcional("costos_reales", "Materiales reales", Tipo.DINERO)
    if metodo not in ("incisos", "gastos_extra"):
        yield opcional("ahorros", "Gastos que cesaron", Tipo.DINERO)
    if any(inciso.datos.get("nomina_anual") for inciso in caso.incisos):
        yield opcional("nomina", "Nómina ordinaria incluida", Tipo.DINERO)


def _ejercicio(caso: Caso) -> Iterator[Campo]:
    p = caso.contrato.tarifa.parametros
    if p["perdida"] in POR_VENTAS:
        yield Campo("ventas_anuales", "Ventas del último ejercicio", Tipo.DINERO, positivo=True)
    if p["perdida"] == "incisos":
        yield Campo(
            "utilidad", "Utilidad neta del ejercicio", Tipo.DINERO, minimo=None, ayuda="Negativa si hubo pérdida."
        )
        yield Campo("gastos_fijos", "Gastos que continúan, del ejercicio", Tipo.DINERO)
        yield Campo("jornales", "Jornales que continúan, del ejercicio", Tipo.DINERO)
    elif p["perdida"] in ("ventas", "tiempo"):
        yield Campo("beneficio_anual", "Beneficio bruto del ejercicio", Tipo.DINERO, positivo=True)
    if p["perdida"] in POR_VENTAS:
        yield Campo("tendencia_pct", "Tendencia desde ese ejercicio", Tipo.PORCENTAJE, defecto=Decimal(0), minimo=-99)
    elif p["importe_requerido"] != "ninguno":
        ayuda = (
            "Antes del porcentaje de contribución, con la nómina como se contrató."
            if caso.contrato.tarifa.tablas["contribuciones"]
            else ""
        )
        yield Campo(
            "importe_verdadero", IMPORTES_REQUERIDOS[p["importe_requerido"]], Tipo.DINERO, positivo=True, ayuda=ayuda
        )


def _correcciones(caso: Caso) -> Iterator[Campo]:
    tarifa = caso.contrato.tarifa
    if tarifa.parametros["gastos_para_reducir"] != "no":
        yield opcional(
            "gasto",
            "Gastos para reducir la pérdida",
            Tipo.DINERO,
            ayuda="Incluye reponer el producto terminado que se usó para seguir vendiendo.",
        )
        yield opcional("perdida_evitada", "Pérdida que evitaron", Tipo.DINERO)
    yield opcional("otros_seguros", "Sumas de otros seguros de esta pérdida", Tipo.DINERO)
    for inciso in caso.incisos if tarifa.parametros["perdida"] == "incisos" else ():
        concepto = hojas.CONCEPTOS[inciso.datos["concepto"]]
        yield opcional(f"ahorros_{inciso.numero}", f"{concepto}: ahorros", Tipo.DINERO)
        yield opcional(f"perdida_{inciso.numero}", f"{concepto}: pérdida, si difiere de la calculada", Tipo.DINERO)
    if motivos := {fila["clave"]: fila["texto"] for fila in tarifa.tablas["exclusiones"]}:
        columnas = (
            Campo("motivo", "Exclusión", Tipo.OPCION, opciones=motivos),
            Campo("importe", "Importe", Tipo.DINERO, positivo=True),
        )
        yield opcional("excluido", "Parte de la pérdida que está excluida", Tipo.FILAS, columnas=columnas)


def campos_ajuste(caso: Caso) -> Esquema:
    metodo = caso.contrato.tarifa.parametros["perdida"]
    material = Campo(
        "siniestro_de_danos", "Siniestro de daño material", ayuda="Su folio, o la referencia de la otra aseguradora."
    )
    if metodo in SIN_PERIODO:
        precio = (
            [Campo("precio_neto", "Producto destruido, a precio neto de venta", Tipo.DINERO)]
            if metodo == "precio_neto"
            else []
        )
        medicion = en_seccion(
            "Daño material",
            material,
            *precio,
            Campo("indemnizacion_danos", "Indemnización por el daño material", Tipo.DINERO),
        )
    else:
        ayuda = (
            "Lo esperado pondera los resultados pasados y la tendencia. Un tramo sin cifra real no se toma en cuenta."
        )
        tramos = Campo("tramos", "Tramos", Tipo.FILAS, columnas=tuple(_columnas(caso)), ayuda=ayuda)
        medicion = (
            *en_seccion("Período de indemnización", material, *_periodo(caso)),
            *en_seccion("Mes por mes", tramos),
        )
    return (
        *medicion,
        *en_seccion("Cifras anuales", *_ejercicio(caso)),
        *en_seccion("Gastos, exclusiones y otros seguros", *_correcciones(caso)),
    )


def _esperado_anual(caso: Caso) -> dict[str, Decimal]:
    """What the worksheet foresaw, under the slices' headings."""
    tarifa, hoja = caso.contrato.tarifa, caso.incisos[0].datos.get("hoja")
    if not hoja or tarifa.parametros["perdida"] not in ("margen", "rentas"):
        return {}
    importes, grupos = hojas.columna(tarifa, hoja, "estimado"), hojas.grupos(tarifa)
    ingresos, costos = (sum((g.total(importes) for g in grupos if g.signo == signo), CERO) for signo in (1, -1))
    return {"esperado": ingresos, "costos_esperados": costos} if _con_costos(tarifa) else {"esperado": ingresos}


def proponer_ajuste(caso: Caso) -> Datos:
    """The calendar months of the period, with the worksheet's estimate spread by days for the adjuster to correct."""
    if caso.contrato.tarifa.parametros["perdida"] in SIN_PERIODO:
        return {}
    fines = [acta.datos["fin"] for acta in caso.actas if "fin" in acta.datos]
    propuesta: dict[str, Any] = {"fin": fines[-1]} if fines else {}
    meses = max(inciso.datos.get("meses") or MESES_PROPUESTOS for inciso in caso.incisos)
    fin = propuesta.get("fin") or sumar_meses(caso.fecha, meses)
    anual = _esperado_anual(caso)
    propuesta["tramos"] = [
        {
            "desde": mes.desde,
            "hasta": mes.hasta - UN_DIA,
            **{clave: redondear(importe * mes.dias / 365) for clave, importe in anual.items()},
        }
        for mes in Lapso(caso.fecha, min(sumar_meses(fin.replace(day=1), 1), sumar_meses(caso.fecha, 37))).por_meses()
    ]
    return propuesta
