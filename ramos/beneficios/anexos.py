"""The schedules that a business-interruption policy prints, drawn from the product's own configuration."""

from collections.abc import Iterator, Sequence

from nucleo.campos import Datos, mostrar
from nucleo.formato import Unidad, fecha
from nucleo.informe import Bloque, Columna, Cuadro
from ramos.beneficios.calculo import hojas
from ramos.beneficios.calculo.vinculos import riesgos_contratados
from ramos.beneficios.campos.producto import PARAMETROS
from ramos.beneficios.campos.riesgo import PAPELES, peligros
from ramos.incendio.anexos import nota_de_muestra
from tarifas.contrato.tarificacion import Contrato

_IMPRESOS = (
    "bienes",
    "minimo_seguro_incendio",
    "perdida",
    "importe_requerido",
    "fin_periodo",
    "acceso_dias",
    "gastos_para_reducir",
    "documentos_siniestro",
    "nombramiento_perito",
)


def causales(parametros: Datos) -> dict[str, str]:
    garantia = {} if parametros["libros"] == "no" else {"garantia": "Incumplimiento de la garantía de libros"}
    return {
        "requisito": "El seguro en que se apoya la cobertura falta o es insuficiente",
        "clausura": f"Cierre de {parametros['clausura_rescision']} días seguidos o más, sin siniestro",
        "liquidacion": "Entrega del negocio a un liquidador o síndico",
        "interes": "Fin del interés del asegurado, salvo por muerte",
        "agravacion": "Un cambio no avisado que agrava el riesgo",
        "libros": "Libros de contabilidad atrasados",
        **garantia,
        "auditoria": "Negativa a una auditoría durante el ajuste",
        "discrepancia": "Diferencias notables e inexplicadas entre lo declarado y los libros",
    }


def _condiciones(contrato: Contrato) -> Iterator[list[str]]:
    p = contrato.tarifa.parametros
    yield ["Riesgos", "; ".join(fila["nombre"] for fila in riesgos_contratados(contrato.tarifa, contrato.datos))]
    if p["sigue_riesgos"]:
        yield [
            "Cambios de riesgos",
            "Se cubren los riesgos extensibles que el seguro de daños tenga el día del siniestro.",
        ]
    yield from ([c.etiqueta, mostrar(c, p[c.clave])] for c in PARAMETROS if c.clave in _IMPRESOS and p[c.clave])
    if p["reposicion_dias"]:
        unidad = "laborables" if p["reposicion_unidad"] == "dias_habiles" else "naturales"
        yield ["Tiempo para reponer existencias", f"Hasta {p['reposicion_dias']} días {unidad}"]
    if p["cambio_de_cuota"]:
        yield [
            "Cambios en la cuota de incendio",
            "Se avisan, aunque sean de otra aseguradora, y la prima se ajusta a prorrata. Si se deben a una "
            f"agravación, el aviso se da en {p['aviso_agravacion']} horas.",
        ]
    if p["libros"] != "no":
        yield [
            "Libros",
            f"Inventario completo cada {p['inventario_periodicidad']} meses, y en {p['inventario_inicial']} días si no "
            "hay uno reciente; registros completos de compras, ventas, embarques, existencias y producción; los de "
            "este año y el anterior, a salvo del fuego. Recibirlos no admite responsabilidad."
            + (" El incumplimiento anula el seguro." if p["libros"] == "nulidad" else ""),
        ]
    if p["rescision"]:
        yield ["Causas de rescisión", ". ".join(causales(p).values()) + "."]


def _vinculos(contrato: Contrato) -> Cuadro:
    nombres = peligros(contrato.tarifa)
    filas = [
        [
            f"{v['numero']}, {v['aseguradora'] or 'de esta compañía'}; del {fecha(v['inicio'])} al {fecha(v['fin'])}. "
            + "; ".join(nombres.get(riesgo, riesgo) for riesgo in v["riesgos"]),
            v["suma"],
            v["valor_reposicion"],
            v["prima"],
        ]
        for v in contrato.datos["vinculos"]
    ]
    importes = (Columna(nombre, Unidad.DINERO) for nombre in ("Suma", "Valor de reposición", "Prima neta"))
    return Cuadro("Seguro en que se apoya", [Columna("Póliza y riesgos"), *importes], filas)


def _terceros(terceros: Sequence[Datos]) -> Cuadro:
    columnas = [
        *map(Columna, ("Razón social", "Ubicación", "Operaciones", "Papel")),
        Columna("Su parte", Unidad.PORCENTAJE),
    ]
    filas = [
        [t["razon_social"], t["ubicacion"], t["operaciones"], PAPELES[t["papel"]], t["participacion_pct"]]
        for t in terceros
    ]
    return Cuadro("Negociaciones contribuyentes", columnas, filas)


def declarado(contrato: Contrato, incisos: Sequence[Datos]) -> Iterator[Bloque]:
    """What the insured stated. Incisos that share a worksheet show it once."""
    yield _vinculos(contrato)
    if terceros := contrato.datos.get("terceros"):
        yield _terceros(terceros)
    for indice, inciso in enumerate(incisos):
        if inciso.get("hoja") and all(inciso["hoja"] != otro["hoja"] for otro in incisos[:indice]):
            yield hojas.cuadro(contrato.tarifa, inciso)


def anexos(contrato: Contrato, incisos: Sequence[Datos]) -> list[Bloque]:
    columnas, nota = [Columna("Condición"), Columna("Qué se pacta")], nota_de_muestra(contrato.tarifa)
    return [
        *declarado(contrato, incisos),
        Cuadro("Condiciones particulares", columnas, list(_condiciones(contrato)), nota=nota),
    ]
