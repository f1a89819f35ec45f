"""What is asked about a policy and its incisos. Each form asks only what its parameters make relevant."""

from collections.abc import Iterator
from decimal import Decimal
from math import ceil

from nucleo.campos import Campo, Cuando, Esquema, Tipo, en_seccion, opcional, tanto
from nucleo.formato import numero
from ramos.beneficios.calculo import hojas
from ramos.beneficios.calculo.vinculos import REQUISITOS
from ramos.beneficios.campos.producto import ENDOSOS
from ramos.incendio.calculo.catalogo import TERREMOTO
from ramos.incendio.campos.producto import PELIGROS
from tarifas.contrato.tarifa import Tarifa

PAPELES = {"proveedor": "Proveedor", "receptora": "Planta receptora (cliente)", "servicio": "Servicio público"}


def peligros(tarifa: Tarifa) -> dict[str, str]:
    """As the material-damage policy names them."""
    return {fila["peligro"]: PELIGROS.get(fila["peligro"]) or fila["nombre"] for fila in tarifa.tablas["riesgos"]}


def _vinculos(tarifa: Tarifa) -> Campo:
    requisito, opciones = tarifa.parametros["requisito"], peligros(tarifa)
    columnas = (
        Campo("propia", "Es de esta compañía", Tipo.BOOLEANO),
        Campo("aseguradora", "Aseguradora", cuando=Cuando("propia", (False,))),
        Campo("numero", "Número de póliza"),
        opcional("ubicacion", "Solo la ubicación", cuando=Cuando("propia"), ayuda="En blanco, todas las de la póliza."),
        Campo("inicio", "Inicio", Tipo.FECHA),
        Campo("fin", "Fin", Tipo.FECHA),
        Campo("suma", "Suma asegurada", Tipo.DINERO, positivo=True),
        Campo("valor_reposicion", "Valor de reposición", Tipo.DINERO, requisito == "incendio", positivo=True),
        Campo(
            "prima", "Prima neta anual", Tipo.DINERO, positivo=True, ayuda="Solo la de los riesgos que se extienden."
        ),
        opcional("prima_catastrofica", "De ella, por terremoto, huracán e inundación", Tipo.DINERO),
        Campo("riesgos", "Riesgos que cubre", Tipo.OPCIONES, opciones=opciones, defecto=(next(iter(opciones)),)),
    )
    ayuda = "Si es nuestra, «Cotizar pérdida de beneficios», en la página de esa póliza, copia estos datos."
    return Campo(
        "vinculos", REQUISITOS[requisito].capitalize(), Tipo.FILAS, columnas=columnas, ayuda=ayuda, impreso=False
    )


def _terceros(tarifa: Tarifa) -> Campo:
    con_cuota = tarifa.parametros["tarificacion"] == "contingente"
    columnas = (
        Campo("razon_social", "Razón social"),
        Campo("ubicacion", "Ubicación"),
        Campo("operaciones", "Naturaleza de sus operaciones"),
        Campo("papel", "Papel", Tipo.OPCION, opciones=PAPELES, defecto="proveedor"),
        Campo("cuota_millar", "Su cuota de incendio", Tipo.MILLAR, con_cuota, positivo=True),
        tanto("participacion_pct", "Su parte del suministro o de las ventas", positivo=True),
        tanto(
            "continua_pct",
            "Operaciones que seguirían sin él",
            requerido=False,
            maximo=99,
            ayuda="Solo con varios productos de distintos proveedores.",
        ),
        Campo("independiente", "El asegurado no lo opera ni lo controla", Tipo.BOOLEANO),
    )
    return Campo("terceros", "Negociaciones contribuyentes", Tipo.FILAS, columnas=columnas, impreso=False)


def _riesgos(tarifa: Tarifa) -> Iterator[Campo]:
    _, *adicionales = tarifa.tablas["riesgos"]
    if adicionales:
        opciones = {f["clave"]: f["nombre"] + ("" if f["extiende"] else " (con autorización)") for f in adicionales}
        yield opcional(
            "riesgos",
            "Riesgos adicionales",
            Tipo.OPCIONES,
            opciones=opciones,
            ayuda="El seguro de daños debe tenerlos.",
        )
    for fila in tarifa.filas("riesgos", peligro=TERREMOTO)[:1]:
        sismo = Cuando("riesgos", (fila["clave"],))
        zonas = {zona["zona"]: f"Zona {zona['zona']}" for zona in tarifa.tablas["zonas_sismicas"]}
        yield Campo("zona_sismica", "Zona sísmica", Tipo.OPCION, opciones=zonas, cuando=sismo)
        if not fila["extiende"]:
            yield Campo(
                "respaldo", "Respaldo de reaseguro para terremoto", cuando=sismo, ayuda="Reasegurador y referencia."
            )


def _negocio(tarifa: Tarifa) -> Iterator[Campo]:
    p = tarifa.parametros
    tipos = {fila["clave"]: fila["nombre"] for fila in tarifa.tablas["tipos_riesgo"]}
    yield Campo("negocio", "Descripción del edificio" if p["hoja"] == "rentas" else "Negocio o planta")
    yield Campo("domicilio", "Domicilio")
    yield Campo("tipo_riesgo", "Tipo de riesgo", Tipo.OPCION, opciones=tipos, defecto=next(iter(tipos), None))
    if fracciones := {f["fraccion"]: f"{f['actividad']} ({f['fraccion']})" for f in tarifa.tablas["fracciones"]}:
        yield opcional("fraccion", "Fracción", Tipo.OPCION, opciones=fracciones)
    if p["libros"] != "no":
        yield opcional("ultimo_inventario", "Último inventario completo al contratar", Tipo.FECHA)
    if p["hoja"] == "ganancias_brutas" and p["fin_periodo"] == "reparacion" and not p["terceros"]:
        opciones = {"inmediata": "En cuanto termine la reparación", "lenta": "Tardarían en recuperarse"}
        yield opcional("recuperacion", "Las ventas se recuperarían", Tipo.OPCION, opciones=opciones)


def de_poliza(tarifa: Tarifa) -> Esquema:
    return (
        *en_seccion("Negocio", *_negocio(tarifa)),
        *en_seccion("Riesgos", *_riesgos(tarifa)),
        *en_seccion("Seguro en que se apoya", _vinculos(tarifa)),
        *(en_seccion("Terceros", _terceros(tarifa)) if tarifa.parametros["terceros"] else ()),
    )


def _contribucion(tarifa: Tarifa) -> Iterator[Campo]:
    partes = [fila["pct_contribucion"] for fila in tarifa.tablas["contribuciones"]]
    if partes:
        opciones = {numero(parte): f"{numero(parte)} %" for parte in partes}
        yield Campo(
            "contribucion_pct",
            "Porcentaje de contribución",
            Tipo.OPCION,
            opciones=opciones,
            ayuda="La parte del importe anual que se asegura.",
        )
    if dias := tarifa.parametros["dias_de_nomina"]:
        nominas = {"incluida": "Incluida", "excluida": "Excluida", "limitada": "Limitada a unos días"}
        limitada = Cuando("nomina", ("limitada",))
        yield Campo("nomina", "Nómina ordinaria", Tipo.OPCION, opciones=nominas, defecto="incluida")
        yield Campo(
            "nomina_anual",
            "Nómina ordinaria del año",
            Tipo.DINERO,
            positivo=True,
            cuando=Cuando("nomina", ("excluida", "limitada")),
        )
        yield Campo(
            "nomina_dias",
            "Días de nómina cubiertos",
            Tipo.OPCION,
            opciones={d: f"{d} días" for d in dias},
            cuando=limitada,
        )
        yield Campo(
            "nomina_limitada", "Nómina más alta en esos días consecutivos", Tipo.DINERO, positivo=True, cuando=limitada
        )


def _por_metodo(tarifa: Tarifa) -> Iterator[Campo]:
    metodo = tarifa.parametros["perdida"]
    if metodo == "valuada":
        yield Campo("importe_diario", "Importe por día de paro total", Tipo.DINERO, positivo=True)
    elif metodo == "perdida_real":
        yield Campo("limite_periodo", "Límite por período", Tipo.DINERO, positivo=True)
        yield Campo(
            "unidad_limite", "El límite es por", Tipo.OPCION, opciones={"dia": "Día", "semana": "Semana", "mes": "Mes"}
        )
    elif metodo == "tiempo":
        yield tanto("fraccion_diaria_pct", "Parte del beneficio anual por día laborable", positivo=True)
    elif metodo == "chomage":
        yield tanto(
            "porcentaje_pct",
            "Porcentaje de la indemnización por daños",
            positivo=True,
            ayuda="Lo usual es 10, 15 o 20 %.",
        )


def _deducible(tarifa: Tarifa) -> Iterator[Campo]:
    p = tarifa.parametros
    if p["deducible"] == "porcentaje":
        yield tanto("deducible_pct", "Deducible, sobre el importe anual")
    elif p["deducible"] == "tiempo":
        yield Campo(
            "deducible", "Deducible", Tipo.OPCION, opciones={"dias": "En días", "importe": "En dinero"}, defecto="dias"
        )
        minimo = ceil(Decimal(p["deducible_maquinaria_minimo"]) / 24)
        yield Campo(
            "deducible_dias",
            "Primeros días que no se pagan",
            Tipo.ENTERO,
            defecto=p["deducible_maquinaria_usual"],
            minimo=minimo,
            maximo=365,
            cuando=Cuando("deducible", ("dias",)),
        )
        yield Campo(
            "deducible_importe",
            "Importe del deducible",
            Tipo.DINERO,
            positivo=True,
            cuando=Cuando("deducible", ("importe",)),
        )


def de_cobertura(tarifa: Tarifa) -> Iterator[Campo]:
    """The choices that the worksheet does not settle."""
    p = tarifa.parametros
    yield from _contribucion(tarifa)
    if p["meses_max"]:
        yield Campo(
            "meses", "Período de indemnización", Tipo.ENTERO, positivo=True, maximo=p["meses_max"], unidad="meses"
        )
    if p["requisito"] == "maquinaria":
        yield Campo("maquinas", "Máquinas cubiertas", Tipo.TEXTO_LARGO)
    yield from (*_por_metodo(tarifa), *_deducible(tarifa))
    if p["endosos"]:
        yield opcional("endosos", "Endosos", Tipo.OPCIONES, opciones={clave: ENDOSOS[clave] for clave in p["endosos"]})
    if p["tarificacion"] == "manual":
        yield Campo(
            "cuota_millar",
            "Cuota",
            Tipo.MILLAR,
            positivo=True,
            maximo=1000,
            ayuda="Esta forma no tiene tarifa publicada.",
        )


FIRMA_DE_LA_HOJA = (
    opcional("hoja_cierre", "Cierre del último ejercicio", Tipo.FECHA),
    opcional("hoja_elaboro", "Contador o contralor que la llenó"),
)


def de_inciso(tarifa: Tarifa) -> Esquema:
    renglones = {renglon.clave: renglon.etiqueta for grupo in hojas.grupos(tarifa) for renglon in grupo.renglones}
    ayuda = "Siempre la cifra de un año, aunque el período sea menor." + (
        " En blanco, sale de la hoja de trabajo." if renglones else ""
    )
    campos = [
        Campo(
            "importe_anual",
            f"{tarifa.parametros['interes']}: importe anual",
            Tipo.DINERO,
            not renglones,
            positivo=True,
            ayuda=ayuda,
        )
    ]
    if tarifa.parametros["perdida"] == "incisos":
        campos.insert(
            0, Campo("concepto", "Concepto", Tipo.OPCION, opciones={k: f"{k}. {v}" for k, v in hojas.CONCEPTOS.items()})
        )
    cobertura = en_seccion("Suma y cobertura", *campos, *de_cobertura(tarifa))
    if not renglones:
        return cobertura
    columnas = (
        Campo("renglon", "Renglón", Tipo.OPCION, opciones=renglones),
        *(opcional(clave, titulo, Tipo.DINERO, minimo=None) for clave, titulo in hojas.COLUMNAS.items()),
    )
    hoja = opcional("hoja", "Renglones de la hoja", Tipo.FILAS, columnas=columnas, impreso=False)
    return (*cobertura, *en_seccion("Hoja de trabajo", *FIRMA_DE_LA_HOJA, hoja, plegado=True))
