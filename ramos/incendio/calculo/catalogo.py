"""The vocabulary of the line: the keys that the arithmetic tells apart, with the names that people read."""

from collections.abc import Iterable

BASICA = "incendio_rayo"
EXPLOSION = "explosion"
HURACAN = "huracan_granizo"
HUELGAS = "huelgas_vandalismo"
EXTENSION = "extension_cubierta"
INUNDACION = "inundacion"
ESCOMBROS = "remocion_escombros"
TERREMOTO = "terremoto"
TODO_RIESGO = "todo_riesgo"
ADQUISICIONES = "adquisiciones"
OTRO_GIRO = "otro"
DENTRO_DE_EXTENSION = (EXPLOSION, HURACAN, "naves_vehiculos_humo", HUELGAS)
CATASTROFICOS = frozenset({TERREMOTO, HURACAN, INUNDACION})

APARTADOS = {
    "ordinario": "Riesgos ordinarios",
    "rci": "Riesgos comerciales e industriales",
    "edificio": "Edificios",
    "gran_riesgo": "Grandes riesgos",
}
SUBRAMOS = {
    "edificio": "Edificios",
    "ordinario": "Ordinarios",
    "rci": "Comerciales e industriales",
    "gran_riesgo": "Grandes riesgos",
    "petrolero": "Petroleros",
    "algodonero": "Algodoneros",
}
CLASES_MUNICIPALES = {clase: f"Clase {clase}" for clase in "ABCDE"}
RUBROS = {
    "edificio": "Edificio",
    "contenidos": "Contenidos",
    "maquinaria_equipo": "Maquinaria y equipo",
    "existencias": "Existencias",
}
MODALIDADES = {
    "proporcional": "Proporcional",
    "relativo": "Primer riesgo relativo",
    "absoluto": "Primer riesgo absoluto",
}
VALUACIONES = {"real": "Valor real", "reposicion": "Valor de reposición", "estimativo": "Valor estimativo"}
BASES_DE_PME = {
    "pme": "PME: a juicio del inspector",
    "pml": "PML: las protecciones funcionan o falla la principal",
    "fml": "FML: sin contar con las protecciones",
    "mae": "MAE: todo lo que un evento puede alcanzar",
}
CONVENIOS = {
    "refrigerados": "Bienes refrigerados, por cambio de temperatura",
    "joyas": "Lingotes, alhajas y piedras sin montar",
    "arte": "Objetos de arte o raros de valor alto",
    "manuscritos": "Manuscritos, planos, patrones y moldes",
}
FORMAS = {
    "ajuste_automatico": "Ajuste automático",
    "proteccion_multiple": "Protección múltiple",
    "incisos_contratados": "Cobertura automática para incisos contratados",
    "incisos_nuevos": "Cobertura automática para incisos nuevos",
    "declaracion": "Existencias en declaración",
    "flotante": "Seguro flotante",
    "dificil_reposicion": "Objetos de difícil reposición",
    "refrigeracion": "Paro de refrigeración o de incubadoras",
    "prorrata": "Aumentos y disminuciones a prorrata",
}
FORMAS_QUE_AJUSTAN = ("ajuste_automatico", "proteccion_multiple")
FORMAS_DE_COMPRAS = ("proteccion_multiple", "incisos_contratados", "incisos_nuevos")
CONDICIONES_ESPECIALES = {
    "renuncia_inventarios": "Renuncia de inventarios",
    "errores_omisiones": "Errores u omisiones",
    "gravamenes": "Gravámenes",
    "permiso": "Permiso",
    "honorarios": "Honorarios, libros y registros",
    "reponer": "Autorización para reponer",
    "salvamentos": "Venta de salvamentos",
    "reinstalacion": "Reinstalación automática",
    "cincuenta_metros": "Cincuenta metros",
    "traduccion": "Traducción",
}
MUROS_MACIZOS = {
    "tabique": "Tabique, ladrillo o bloque de concreto",
    "concreto": "Concreto armado",
    "piedra": "Piedra, tepetate o adobe",
    "cristal": "Fachada de cristal sobre columnas de concreto o acero",
}
LOSAS_MACIZAS = {
    "concreto": "Concreto armado",
    "boveda": "Bóveda, bovedilla o siporex",
    "acero": "Losacero o tridilosa",
    "ladrillo": "Ladrillo sobre armazón de hierro o concreto",
}
MATERIALES_LIGEROS = {"lamina": "Lámina", "madera": "Madera", "otro": "Otro material"}


def peligros_amparados(coberturas: Iterable[str]) -> set[str]:
    """Extended cover stands for the four perils that it bundles, as well as for its own."""
    peligros = set(coberturas)
    return peligros | set(DENTRO_DE_EXTENSION) if EXTENSION in peligros else peligros
