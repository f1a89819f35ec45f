"""The keys that rating and settlement give a meaning to, with their labels."""

DM, DM_PT, RT, GMO = "dm", "dm_pt", "rt", "gmo"
RC, RC_OBLIGATORIA, EXTENSION_RC = "rc", "rc_obligatoria", "extension_rc"
EE, ADAPTACIONES = "ee", "adaptaciones"
SUSTITUTO, RENTA_POR_ROBO, EXENCION = "auto_sustituto", "renta_por_robo", "exencion_deducible"
DEFENSA = "defensa_legal"

BASICAS = {
    DM: "Daños materiales",
    DM_PT: "Daños materiales, solo pérdida total",
    RT: "Robo total",
    RC: "Responsabilidad civil",
    GMO: "Gastos médicos a ocupantes",
}
EQUIPOS = {EE: "Equipo especial", ADAPTACIONES: "Adaptaciones y conversiones"}
CASCO = (DM, DM_PT, RT)
RESPONSABILIDAD = (RC, RC_OBLIGATORIA)

AUTO, LIGERO, PESADO = "auto", "camion_ligero", "camion_pesado"
CLASES = {AUTO: "Automóvil", LIGERO: "Camión ligero", PESADO: "Camión pesado"}

INDIVIDUAL, FLOTILLA, DECLARACION = "individual", "flotilla", "declaracion"
MODALIDADES = {INDIVIDUAL: "Individual", FLOTILLA: "Flotilla", DECLARACION: "A declaración"}

INVENTARIO, NOMBRADOS, PROMEDIO = "inventario", "conductores_nombrados", "conductores_promedio"
BASES = {
    INVENTARIO: "Agencia o taller: valor de las unidades",
    NOMBRADOS: "Conductores nombrados",
    PROMEDIO: "Promedio de conductores",
    "ingresos": "Ingresos del año",
    "kilometros": "Kilómetros del año",
}

SUBGRUPOS = {"trabajo": "Unidades de trabajo", "ejecutivos": "Autos de ejecutivos", "otros": "Otros"}
PARTICULAR, CARGA = "particular", "carga"
BASE = "base"  # the deductible that the rates assume
TRASLADO = "traslado"

ROBO, ROBO_RECUPERADO, CRISTALES, OTRO_VEHICULO = "robo_total", "robo_recuperado", "cristales", "otro_vehiculo"
CHOQUES = {"colision": "Colisión", "vuelco": "Vuelco", CRISTALES: "Rotura de cristales"}
SIN_CHOQUE = {
    "incendio": "Incendio, rayo o explosión",
    "inundacion": "Inundación",
    "ciclon": "Ciclón o huracán",
    "granizo": "Granizo",
    "huelga": "Huelgas y paros",
    "transportacion": "Percance durante su transportación",
}
ROBOS = {ROBO: "Robo total", ROBO_RECUPERADO: "Daños por robo total (unidad recuperada)"}
CAUSAS = (
    CHOQUES
    | ROBOS
    | {"terceros": "Daños a terceros o atropello", "lesiones": "Lesiones a ocupantes"}
    | SIN_CHOQUE
    | {OTRO_VEHICULO: "Daños a terceros al conducir otro auto", "asistencia": "Asistencia o servicio"}
)
PERDIDA_TOTAL, ROBO_TOTAL = "Pérdida total", "Robo total"
GASTOS_MEDICOS = {
    "hospital": "Hospital y medicinas",
    "medicos": "Médicos y cirujanos",
    "enfermeros": "Enfermeros",
    "ambulancia": "Ambulancia",
    "protesis": "Anteojos y prótesis",
    "entierro": "Entierro",
}
VALUACION = "valuacion"  # the acta, and the moment of the claim that signing it marks
RETENCION, LIBERACION = "retencion", "liberacion"  # the moments between which an authority holds the vehicle
