"""The parameters and rate tables of a fire product."""

from dataclasses import replace

from nucleo.campos import Campo, Tipo, en_seccion, opcional, tanto
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo.prima import BASES_DE_DEDUCIBLE
from tarifas.contrato.comunes import UNIDADES_DE_CUENTA
from tarifas.contrato.tarifa import DefinicionDeTabla

GRUPOS_DE_DESCUENTO = {
    "protecciones": "Protecciones contra incendio",
    "construccion": "Construcción superior",
    "madera": "Planta de madera",
    "cuota_especifica": "Cuota específica",
    "nucleo": "Núcleo habitacional",
    "dispersion": "Dispersión de riesgos",
}
PELIGROS = {
    c.BASICA: "Incendio y/o rayo",
    c.EXPLOSION: "Explosión",
    c.HURACAN: "Huracán y granizo",
    "naves_vehiculos_humo": "Naves aéreas, vehículos y humo",
    c.HUELGAS: "Huelgas y vandalismo",
    c.EXTENSION: "Extensión de cubierta",
    c.INUNDACION: "Inundación",
    "derrame_pci": "Derrame de equipo contra incendio",
    "combustion_espontanea": "Combustión espontánea",
    c.TERREMOTO: "Terremoto y erupción volcánica",
}
ENDOSOS = c.MODALIDADES | c.FORMAS | c.CONDICIONES_ESPECIALES | {"arte": "Objetos de arte"}
_SECCIONES = {clave: nombre for clave, nombre in c.APARTADOS.items() if clave != "gran_riesgo"}


def _medida(clave: str, etiqueta: str, unidad: str, tipo: Tipo = Tipo.DECIMAL) -> Campo:
    return Campo(clave, etiqueta, tipo, unidad=unidad)


PARAMETROS = (
    *en_seccion(
        "Cobertura",
        Campo("explosion_en_basica", "La cobertura básica incluye explosión", Tipo.BOOLEANO, defecto=True),
        Campo(
            "indice",
            "Unidad de los topes en días",
            Tipo.OPCION,
            opciones=UNIDADES_DE_CUENTA,
        ),
        _medida("arte_valor_max", "Objetos de arte cubiertos sin convenio, hasta", "días"),
        _medida("punto_inflamacion", "Es inflamable lo que arde por debajo de", "°C"),
        tanto("todo_riesgo_min", "Recargo a todo riesgo, mínimo"),
        tanto("todo_riesgo_max", "Recargo a todo riesgo, máximo"),
        opcional(
            "fuera_de_todo_riesgo", "A todo riesgo, solo se cubren si se nombran", Tipo.OPCIONES, opciones=PELIGROS
        ),
    ),
    *en_seccion(
        "Primer riesgo",
        opcional("subramos_relativo", "Subramos que admiten el relativo", Tipo.OPCIONES, opciones=c.SUBRAMOS),
        opcional("subramos_absoluto", "Subramos que admiten el absoluto", Tipo.OPCIONES, opciones=c.SUBRAMOS),
        Campo("fuente_relativo", "Nombre de la tabla del relativo"),
        Campo("fuente_absoluto", "Nombre de la tabla del absoluto"),
        tanto("primer_riesgo_min", "Límite mínimo, sobre el valor", positivo=True),
        Campo("limite_sobre_pme_sugerido", "Límite aconsejado, sobre la PME", Tipo.PORCENTAJE),
        tanto("tolerancia_relativo", "Tolerancia del relativo"),
        tanto("tolerancia_absoluto", "Tolerancia del absoluto"),
        Campo("conserva_tolerancia", "La tolerancia se conserva aunque se rebase", Tipo.BOOLEANO),
        _medida("plazo_declaracion", "Plazo para declarar valores", "días", Tipo.ENTERO),
    ),
    *en_seccion(
        "Apartados y construcción",
        tanto("otros_usos_max", "Otros usos en «Edificios», hasta"),
        Campo(
            "umbral_ordinario",
            "Umbral entre ordinarios e industriales",
            Tipo.DECIMAL,
            unidad="USD",
            ayuda="Solo sugiere el apartado. La cifra impresa en 1994 es dudosa.",
        ),
        _medida("gran_riesgo_predio", "Gran riesgo en un predio, desde", "USD"),
        _medida("gran_riesgo_conjunto", "Gran riesgo en conjunto, desde", "USD"),
        _medida("distancia_litoral", "Litoral, hasta", "km"),
        _medida("vidrio_muro_max", "Vidrio tolerado en un muro macizo", "m²"),
        _medida("area_fuego_maciza", "Separación entre áreas de fuego macizas", "m"),
        _medida("area_fuego_no_maciza", "Separación entre otras áreas de fuego", "m"),
    ),
    *en_seccion(
        "Recargos",
        tanto("exencion_municipal_min", "Descuento por hidrantes o rociadores que da clase A"),
        _medida("niveles_sin_recargo", "Niveles sin recargo", "", Tipo.ENTERO),
        _medida("recargo_pisos_min", "Recargo por pisos, mínimo", ""),
        _medida("recargo_pisos_max", "Recargo por pisos, máximo", ""),
        Campo(
            "unidad_recargo_pisos",
            "Unidad del recargo por pisos",
            Tipo.OPCION,
            opciones={"millar": "Puntos al millar", "pct": "Por ciento de la cuota base"},
        ),
        Campo("recargo_construccion_min", "Recargo por construcción, mínimo", Tipo.PORCENTAJE),
        Campo("recargo_construccion_max", "Recargo por construcción, máximo", Tipo.PORCENTAJE),
    ),
    *en_seccion(
        "Descuentos",
        tanto("descuento_total_max", "Tope a los descuentos compuestos", requerido=False),
        tanto("deducible_convenido_min", "Deducible convenido, mínimo"),
        tanto("deducible_convenido_max", "Deducible convenido, máximo"),
        tanto("descuento_deducible_min", "Descuento por deducible, mínimo"),
        tanto("descuento_deducible_max", "Descuento por deducible, máximo"),
        opcional("cuota_especifica_suma_min", "Suma mínima para cuota específica", Tipo.DINERO),
        tanto("cuota_especifica_valor_min", "Valor asegurado mínimo para cuota específica"),
        _medida("nucleo_viviendas_min", "Viviendas de un núcleo, mínimo", "", Tipo.ENTERO),
        _medida("nucleo_valor_max", "Valor de cada vivienda, hasta", "años de la unidad"),
        tanto("nucleo_comercio_max", "Comercio en un núcleo, hasta"),
        _medida("dispersion_ubicaciones_min", "Ubicaciones para dispersión, mínimo", "", Tipo.ENTERO),
        Campo("dispersion_suma_total_min", "Suma total para dispersión, mínimo", Tipo.DINERO),
        Campo("dispersion_suma_ubicacion", "Reciben dispersión las ubicaciones de más de", Tipo.DINERO),
    ),
    *en_seccion(
        "Formas y condiciones especiales",
        tanto("cobertura_automatica_max", "Incisos nuevos, sobre la suma total"),
        _medida("cobertura_automatica_tope", "Incisos nuevos, hasta", "días"),
        _medida("cobertura_automatica_aviso", "Plazo para avisar una compra", "días", Tipo.ENTERO),
        tanto("proteccion_multiple_max", "Protección múltiple, sobre la suma"),
        _medida("proteccion_multiple_tope", "Protección múltiple fuera de los predios, hasta", "días"),
        tanto("deposito_pct", "Existencias en declaración: depósito", positivo=True),
        tanto("prima_minima_pct", "Existencias en declaración: prima mínima"),
        Campo(
            "meses_entre_declaraciones",
            "Meses entre declaraciones de existencias",
            Tipo.ENTERO,
            positivo=True,
            maximo=12,
        ),
        tanto("renuncia_inventarios_max", "Renuncia de inventarios, hasta"),
        _medida("distancia_fuera_predio", "Bienes fuera del predio, hasta", "m"),
        tanto("reinstalacion_automatica_max", "Reinstalación automática, hasta"),
    ),
    *en_seccion(
        "Plazos de un siniestro",
        opcional(
            "rescision_tras_siniestro_meses",
            "Aviso para rescindir después de un siniestro",
            Tipo.ENTERO,
            positivo=True,
            maximo=12,
            unidad="meses",
        ),
        Campo(
            "dias_para_visita",
            "Visita del ajustador, desde el aviso",
            Tipo.ENTERO,
            positivo=True,
            unidad="días hábiles",
        ),
        Campo(
            "dias_para_documentos",
            "Documentos del asegurado, desde el siniestro",
            Tipo.ENTERO,
            positivo=True,
            unidad="días",
        ),
    ),
)

_NOTA = opcional("nota", "Nota")
_CUOTA = Campo("cuota_millar", "Cuota", Tipo.MILLAR)
_PRIMER_RIESGO = (tanto("primer_riesgo_pct", "Primer riesgo"), tanto("factor_descuento_pct", "Factor de descuento"))
_APARTADOS = Campo("apartados", "Apartados", Tipo.OPCIONES, opciones=_SECCIONES)
_COBERTURAS = {**PELIGROS, c.ESCOMBROS: "Remoción de escombros", c.TODO_RIESGO: "Todo riesgo"}

ZONAS_SISMICAS = DefinicionDeTabla(
    "zonas_sismicas",
    "Zonas sísmicas",
    (
        Campo("zona", "Zona"),
        tanto("participacion_pct", "Participación", maximo=99),
        tanto("deducible_pct", "Deducible"),
        Campo("dias_espera", "Días de espera en pérdidas consecuenciales", Tipo.ENTERO),
        replace(_CUOTA, requerido=False),
        _NOTA,
    ),
    ("zona",),
)
TABLAS = {
    tabla.clave: tabla
    for tabla in (
        DefinicionDeTabla(
            "giros",
            "Giros",
            (
                Campo("clave_rci", "Clave"),
                opcional("clave_ordinario", "Clave en ordinarios"),
                Campo("giro", "Giro"),
                Campo("actividad", "Actividad"),
                opcional("grupo_ordinario", "Grupo en ordinarios", Tipo.ENTERO),
                Campo(
                    "clase_rci", "Clase", Tipo.OPCION, opciones={"comercial": "Comercial", "industrial": "Industrial"}
                ),
                Campo("cuota_rci_millar", "Cuota comercial o industrial", Tipo.MILLAR),
            ),
            ("clave_rci",),
            "Un giro sin grupo solo se cotiza como riesgo comercial o industrial.",
        ),
        DefinicionDeTabla(
            "tarifa_ordinarios",
            "Cuotas de riesgos ordinarios",
            (
                Campo("grupo", "Grupo", Tipo.ENTERO),
                Campo("ubicacion", "Protección municipal", Tipo.OPCION, opciones=c.CLASES_MUNICIPALES),
                _CUOTA,
                _NOTA,
            ),
            ("grupo", "ubicacion"),
            "Cada celda ya incluye el recargo de su clase municipal.",
        ),
        DefinicionDeTabla(
            "tarifa_edificios",
            "Cuotas de edificios",
            (Campo("fraccion", "Fracción"), Campo("uso", "Uso"), _CUOTA),
            ("fraccion",),
        ),
        DefinicionDeTabla(
            "coberturas",
            "Cuotas y deducibles por riesgo",
            (
                Campo("clave", "Riesgo", Tipo.OPCION, opciones=_COBERTURAS),
                Campo("nombre", "Nombre"),
                tanto("participacion_pct", "Participación", requerido=False, maximo=99),
                tanto("deducible_pct", "Deducible", requerido=False),
                opcional("base_deducible", "Base del deducible", Tipo.OPCION, opciones=BASES_DE_DEDUCIBLE),
                opcional("tope_dias_salario", "Tope del deducible, en días", Tipo.DECIMAL),
                Campo("admite_relativo", "Admite primer riesgo relativo", Tipo.BOOLEANO),
                replace(_CUOTA, requerido=False),
                _NOTA,
            ),
            ("clave",),
            "Un riesgo adicional sin cuota no se vende. Terremoto toma sus cifras de la zona sísmica.",
        ),
        ZONAS_SISMICAS,
        DefinicionDeTabla(
            "recargos",
            "Recargos",
            (
                Campo(
                    "clave",
                    "Recargo",
                    Tipo.OPCION,
                    opciones={
                        "municipal": "Protección municipal",
                        "explosivos_kg": "Kilos de explosivos",
                        "inflamables_pct": "Parte inflamable de las existencias",
                        "huelgas": "Giro propenso a huelgas",
                        "huracan": "Población expuesta a huracán",
                    },
                ),
                Campo("nivel", "Nivel"),
                opcional("mayor_que", "Mayor que", Tipo.DECIMAL),
                opcional("hasta", "Hasta", Tipo.DECIMAL),
                Campo("valor", "Valor", Tipo.DECIMAL),
                Campo("unidad", "Unidad", Tipo.OPCION, opciones={"pct": "Por ciento", "millar": "Al millar"}),
                _APARTADOS,
            ),
            ("clave", "nivel"),
        ),
        DefinicionDeTabla(
            "descuentos",
            "Descuentos máximos",
            (
                Campo("clave", "Clave"),
                Campo("nombre", "Nombre"),
                Campo("grupo", "Grupo", Tipo.OPCION, opciones=GRUPOS_DE_DESCUENTO),
                tanto("maximo_pct", "Máximo"),
                Campo(
                    "coberturas",
                    "Coberturas",
                    Tipo.OPCIONES,
                    opciones={**_COBERTURAS, "todas_menos_terremoto": "Todas menos terremoto"},
                ),
                Campo("rubros", "Rubros", Tipo.OPCIONES, opciones={"todos": "Todos", **c.RUBROS}),
                _APARTADOS,
                Campo("exime_municipal", "Puede dar clase municipal A", Tipo.BOOLEANO),
            ),
            ("clave",),
            "Se otorga uno por grupo y se componen entre sí.",
            requerida=False,
        ),
        DefinicionDeTabla(
            "formas",
            "Formas de aseguramiento",
            (Campo("clave", "Forma", Tipo.OPCION, opciones=c.FORMAS), _CUOTA, _NOTA),
            ("clave",),
            "Solo se ofrecen las formas que tengan renglón.",
            requerida=False,
        ),
        DefinicionDeTabla(
            "primer_riesgo_relativo",
            "Primer riesgo relativo",
            (*_PRIMER_RIESGO, opcional("valor_minimo_usd", "Valor total aconsejado, en dólares", Tipo.DINERO)),
            ("primer_riesgo_pct",),
            "Solo se venden las proporciones que tengan renglón.",
            requerida=False,
        ),
        DefinicionDeTabla(
            "primer_riesgo_absoluto",
            "Primer riesgo absoluto",
            (*_PRIMER_RIESGO, _NOTA),
            ("primer_riesgo_pct",),
            "De 0 a 100 %. Entre dos renglones se interpola.",
            requerida=False,
        ),
        DefinicionDeTabla(
            "endosos",
            "Texto de los endosos",
            (Campo("clave", "Endoso", Tipo.OPCION, opciones=ENDOSOS), Campo("texto", "Texto", Tipo.TEXTO_LARGO)),
            ("clave",),
            "Se imprimen los que la póliza pacta. Una palabra con $ se sustituye por el valor de ese parámetro.",
            requerida=False,
        ),
        DefinicionDeTabla(
            "sustancias_inflamables",
            "Sustancias que cuentan como inflamables",
            (Campo("sustancia", "Sustancia"), opcional("salvedad", "Salvedad")),
            ("sustancia",),
            requerida=False,
        ),
    )
}
