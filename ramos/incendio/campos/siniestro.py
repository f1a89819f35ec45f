"""What inspectors and adjusters enter for a fire risk, and why a risk or a claim may be refused."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from nucleo.campos import Campo, Cuando, Datos, Esquema, Tipo, en_seccion, opcional
from nucleo.dinero import CERO, CIEN, repartir
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo.liquidacion import cobertura_para
from ramos.incendio.campos.poliza import HOJA_DE_PME
from tarifas.contrato.liquidacion import Caso, IncisoAsegurado, TipoDeActa

RECHAZOS_DE_SOLICITUD = {
    "sin_interes": "No hay un interés asegurable que pueda medirse en dinero",
    "protecciones": "Las protecciones o la instalación eléctrica son insuficientes",
    "giro": "El giro o sus procesos están fuera de la política de suscripción",
    "valores": "Los valores no se desglosaron por ubicación",
}
RECHAZOS_DE_SINIESTRO = {
    "vicio_propio": "Fermentación, vicio propio, o proceso de calefacción o secado",
    "autoridad": "Destrucción por orden de la autoridad",
    "guerra": "Guerra, invasión o rebelión",
    "mala_fe": "Dolo o mala fe",
    "corriente": "Daño de la corriente a los propios aparatos eléctricos",
    "robo": "Robo durante el siniestro",
    "titulos": "Dinero, títulos, timbres, cheques o libros de contabilidad",
    "sin_convenio": "Bienes o riesgos que piden convenio expreso",
    "operacion_normal": "Desgaste u operación normal, sin accidente",
    "otro_ramo": "Daño que corresponde a otro ramo o a una exclusión particular",
}
_VALORES = (
    Campo("valor_al_siniestro", "Valor de los bienes al siniestro", Tipo.DINERO, positivo=True),
    Campo("perdida", "Pérdida", Tipo.DINERO),
)
_ESTADOS = {"bueno": "Bueno", "regular": "Regular", "malo": "Malo"}

ACTAS = (
    TipoDeActa(
        "inspeccion_de_riesgo",
        "Inspección del riesgo",
        "solicitud",
        (
            *en_seccion(
                "Estado del riesgo",
                Campo("instalacion_electrica", "Instalación eléctrica", Tipo.OPCION, opciones=_ESTADOS),
                Campo("orden", "Orden y limpieza", Tipo.OPCION, opciones=_ESTADOS),
                opcional(
                    "protecciones",
                    "Protecciones en servicio",
                    Tipo.OPCIONES,
                    opciones={
                        "extinguidores": "Extinguidores",
                        "hidrantes": "Hidrantes",
                        "rociadores": "Rociadores",
                        "vigilancia": "Vigilancia",
                        "brigada": "Brigada capacitada",
                    },
                ),
                Campo("calificacion", "Calificación del riesgo", Tipo.OPCION, opciones=_ESTADOS),
                opcional("recomendaciones", "Recomendaciones", Tipo.TEXTO_LARGO),
            ),
            *en_seccion("Pérdida máxima estimada", *HOJA_DE_PME),
        ),
    ),
    TipoDeActa(
        "inspeccion_de_danos",
        "Inspección de daños",
        "siniestro",
        (
            Campo("origen", "Dónde y cómo empezó", Tipo.TEXTO_LARGO),
            Campo("bomberos", "Intervinieron los bomberos", Tipo.BOOLEANO),
            Campo(
                "danos",
                "Daños por inciso",
                Tipo.FILAS,
                columnas=(
                    Campo("inciso", "Número de inciso", Tipo.ENTERO, positivo=True),
                    *_VALORES,
                    opcional("detalle", "Qué se dañó"),
                ),
            ),
            opcional("salvamento", "Salvamento", Tipo.TEXTO_LARGO),
            opcional("responsable", "Tercero posiblemente responsable"),
        ),
    ),
)


def revisar_danos(datos: Datos) -> None:
    for indice, fila in enumerate(datos["danos"]):
        if fila["perdida"] > fila["valor_al_siniestro"]:
            raise DatosInvalidos(
                {f"danos.{indice}.perdida": "La pérdida no puede ser mayor que el valor de los bienes."}
            )


def _inciso(incisos: Sequence[IncisoAsegurado]) -> Campo:
    return Campo(
        "inciso", "Inciso", Tipo.OPCION, opciones={str(i.numero): f"{i.numero}. {i.descripcion}" for i in incisos}
    )


def _columnas(caso: Caso) -> Iterator[Campo]:
    """Each row asks only what its inciso can need."""

    def donde(aplica: Callable[[IncisoAsegurado], object], campo: Campo) -> list[Campo]:
        numeros = tuple(str(inciso.numero) for inciso in caso.incisos if aplica(inciso))
        return [replace(campo, cuando=Cuando("inciso", numeros))] if numeros else []

    escombros = opcional("escombros", "Remoción de escombros", Tipo.DINERO)
    alza = opcional("crecimiento_pct", "Alza de precios o del dólar desde el inicio", Tipo.PORCENTAJE, minimo=-100)
    flotante = opcional("valor_otros_predios", "Valor en los otros predios del flotante", Tipo.DINERO)
    venta = opcional("valor_de_venta", "Valor de venta, si no se reconstruye", Tipo.DINERO, positivo=True)
    especial = opcional("bien_especial", "Incluye bienes de convenio expreso", Tipo.OPCION, opciones=c.CONVENIOS)
    yield from (_inciso(caso.incisos), *_VALORES)
    yield from donde(lambda inciso: c.ESCOMBROS in inciso.coberturas, escombros)
    yield from donde(lambda inciso: inciso.datos["ajuste_pct"], alza)
    yield from donde(lambda inciso: "flotante" in inciso.datos["formas"], flotante)
    yield from donde(lambda inciso: inciso.datos["rubro"] == "edificio", venta)
    yield from donde(lambda inciso: inciso.datos["rubro"] != "edificio", especial)
    if "honorarios" in caso.contrato.datos["condiciones"]:
        ayuda = "Sin el costo de preparar la reclamación."
        yield opcional("honorarios", "Honorarios, libros y registros", Tipo.DINERO, ayuda=ayuda)
    if caso.contrato.tarifa.fila("coberturas", clave=caso.causa)["base_deducible"] == "suma_estructura":
        yield opcional("suma_otras_polizas", "Suma de la estructura en otras pólizas", Tipo.DINERO)


def campos_ajuste(caso: Caso) -> Esquema:
    ayuda = (
        "Valúe la pérdida y todos los bienes del inciso a la fecha del siniestro, con la base de valuación del inciso."
    )
    campos = [Campo("danos", "Daños por inciso", Tipo.FILAS, columnas=tuple(_columnas(caso)), ayuda=ayuda)]
    if "reinstalacion" in caso.contrato.datos["condiciones"]:
        ayuda = "Real o previsto. Desde ese día corre la reinstalación automática; en blanco, la registra suscripción."
        campos.append(opcional("repuestos", "Día en que los bienes quedan repuestos", Tipo.FECHA, ayuda=ayuda))
    con_compras = [inciso for inciso in caso.incisos if c.ADQUISICIONES in inciso.coberturas]
    if not con_compras:
        return tuple(campos)
    lugares = {"similar": "Bienes similares, en un predio de la póliza", "no_descrito": "Otros bienes u otro predio"}
    columnas = (
        _inciso(con_compras),
        Campo("lugar", "Qué y dónde", Tipo.OPCION, opciones=lugares),
        Campo("fecha", "Fecha de compra", Tipo.FECHA),
        Campo("avisada", "Se avisó", Tipo.BOOLEANO),
        replace(_VALORES[1], positivo=True),
    )
    return *campos, opcional("adquisiciones", "Compras aún no endosadas", Tipo.FILAS, columnas=columnas)


def _crecimiento(caso: Caso, inciso: Datos) -> Decimal | None:
    """From the dated series, when they reach both days; otherwise the adjuster types it."""
    serie = caso.contrato.serie
    try:
        if inciso["origen"] == "importado":
            alza = serie("usd", caso.fecha) / inciso["tipo_de_cambio"]
        else:
            alza = serie("inpc", caso.fecha) / serie("inpc", caso.contrato.inicio)
    except ErrorDeNegocio:
        return None
    return round(CIEN * (alza - 1), 4)


def proponer_ajuste(caso: Caso) -> Datos:
    actas = (acta for acta in caso.actas if acta.tipo == "inspeccion_de_danos")
    vistos = {fila["inciso"]: fila for acta in actas for fila in acta.datos["danos"]}
    filas = []
    for inciso in caso.incisos:
        visto = vistos.get(
            inciso.numero, {"valor_al_siniestro": inciso.datos["valor"], "perdida": CERO if vistos else None}
        )
        fila = {"inciso": str(inciso.numero), **{campo.clave: visto[campo.clave] for campo in _VALORES}}
        filas.append(
            {**fila, "crecimiento_pct": _crecimiento(caso, inciso.datos)} if inciso.datos["ajuste_pct"] else fila
        )
    return {"danos": filas}


def ajuste_estimado(caso: Caso, perdida: Decimal) -> Datos:
    """An estimated loss spread by value over the covered incisos, whose declared values are taken as right."""
    incisos = [inciso for inciso in caso.incisos if cobertura_para(caso.contrato, inciso, caso.causa)]
    partes = repartir(perdida, [inciso.datos["valor"] for inciso in incisos]) if incisos else []
    return {
        "danos": [
            {"inciso": str(inciso.numero), "valor_al_siniestro": inciso.datos["valor"], "perdida": parte}
            for inciso, parte in zip(incisos, partes, strict=True)
        ]
    }
