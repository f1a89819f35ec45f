"""The parameters and rate tables of a motor product."""

from decimal import Decimal
from functools import partial

from nucleo.campos import Campo, Esquema, Tipo, tanto
from ramos.autos.calculo import claves as c
from tarifas.contrato.comunes import UNIDADES_DE_CUENTA
from tarifas.contrato.tarifa import DefinicionDeTabla

pct = partial(Campo, tipo=Tipo.PORCENTAJE)
dinero = partial(Campo, tipo=Tipo.DINERO)
entero = partial(Campo, tipo=Tipo.ENTERO)
decimal = partial(Campo, tipo=Tipo.DECIMAL)
si_no = partial(Campo, tipo=Tipo.BOOLEANO)
opcion = partial(Campo, tipo=Tipo.OPCION)
fecha = partial(Campo, tipo=Tipo.FECHA)
filas = partial(Campo, tipo=Tipo.FILAS)

CASI_TODO = Decimal("99.99")
_GASTOS, _CARGAS, _RC = "Gastos y utilidad", "Cargas a la prima de riesgo", "Responsabilidad civil"
_OTRAS, _SUSCRIPCION, _FLOTILLAS, _SINIESTROS = "Otras coberturas", "Suscripción", "Flotillas", "Siniestros"

PARAMETROS: Esquema = (
    tanto("gasto_administracion_pct", "Gastos de administración", seccion=_GASTOS),
    tanto("gasto_adquisicion_auto_pct", "Gastos de adquisición, autos", seccion=_GASTOS),
    tanto("gasto_adquisicion_camion_pct", "Gastos de adquisición, camiones", seccion=_GASTOS),
    tanto("utilidad_pct", "Utilidad", seccion=_GASTOS),
    si_no("camiones_son_finales", "Las cuotas de camiones ya incluyen gastos", seccion=_GASTOS),
    si_no("especiales_son_finales", "Las tarifas especiales ya incluyen gastos", seccion=_GASTOS),
    pct("gasto_ajuste_pct", "Gastos indirectos de ajuste", seccion=_CARGAS),
    pct("reinstalacion_pct", "Reinstalación automática", seccion=_CARGAS),
    pct("inflacion_pct", "Inflación de RC y gastos médicos", minimo=-99, seccion=_CARGAS),
    pct("incremento_refacciones_pct", "Alza de refacciones (solo T1)", minimo=-99, seccion=_CARGAS),
    si_no("refacciones_en_camiones", "El alza de refacciones se aplica a camiones", seccion=_CARGAS),
    dinero("rc_tramo", "Tramo del límite", positivo=True, seccion=_RC),
    dinero("rc_limite_maximo", "Límite máximo", positivo=True, seccion=_RC),
    dinero("rc_limite_habitual", "Límite que se propone", positivo=True, seccion=_RC),
    dinero("rc_prima_base", "Prima base", seccion=_RC),
    dinero("rc_incremento", "Incremento por tramo", seccion=_RC),
    dinero("rc_minimo_obligatorio", "Límite mínimo del seguro obligatorio", seccion=_RC),
    si_no("rc_obligatoria_habitual", "Se propone como seguro obligatorio", seccion=_RC),
    si_no("rc_en_el_extranjero", "Se extiende a Estados Unidos y Canadá", seccion=_RC),
    opcion(
        "unidad_de_cuenta",
        "Unidad del deducible y del tope de traslado",
        opciones=UNIDADES_DE_CUENTA,
        seccion=_RC,
    ),
    dinero("gmo_prima_riesgo", "Prima de riesgo de gastos médicos", seccion=_OTRAS),
    pct("gmo_experiencia_pct", "Recargo de gastos médicos por experiencia propia", seccion=_OTRAS),
    dinero("gmo_limite_habitual", "Límite de gastos médicos que se propone", positivo=True, seccion=_OTRAS),
    tanto("ee_cuota_auto_pct", "Cuota de equipo especial, autos", seccion=_OTRAS),
    tanto("ee_cuota_camion_pct", "Cuota de equipo especial, camiones", seccion=_OTRAS),
    tanto("equipo_deducible_pct", "Deducible de equipo y adaptaciones", seccion=_OTRAS),
    entero("sustituto_espera_dias", "Espera del auto sustituto", unidad="días", seccion=_OTRAS),
    entero("sustituto_dias", "Duración máxima del auto sustituto", unidad="días", positivo=True, seccion=_OTRAS),
    decimal("limite_camion_ligero", "Un camión es ligero hasta", unidad="t", seccion=_SUSCRIPCION),
    entero("antiguo_desde", "Un auto es antiguo o clásico desde", unidad="años", seccion=_SUSCRIPCION),
    entero("factura_meses", "La factura da el valor durante", unidad="meses", seccion=_SUSCRIPCION),
    entero("seguro_automatico_dias", "Aviso del seguro automático", unidad="días", seccion=_SUSCRIPCION),
    pct("sugerir_limitada_pct", "Sugerir la limitada si daños cuesta más de", seccion=_SUSCRIPCION),
    entero("nivel_inicial", "Nivel inicial de bonus-malus", requerido=False, seccion=_SUSCRIPCION),
    si_no(
        "rasgos_personales",
        "Preguntar ocupación, estado civil, sexo y nacionalidad",
        ayuda="Solo para estadística, y solo donde la ley lo permita.",
        seccion=_SUSCRIPCION,
    ),
    pct("alfa_burning_pct", "Gastos del burning cost", maximo=CASI_TODO, seccion=_FLOTILLAS),
    entero("experiencia_unidades", "Experiencia propia con más de", unidad="unidades", seccion=_FLOTILLAS),
    entero("experiencia_autobuses", "O con más de", unidad="autobuses", seccion=_FLOTILLAS),
    tanto("perdida_total_opcional_pct", "Pérdida total a petición, con daño de más de", seccion=_SINIESTROS),
    tanto("perdida_total_pct", "Pérdida total siempre, con daño de más de", seccion=_SINIESTROS),
    tanto(
        "deducible_cristales_pct",
        "Deducible de cristales, sobre su costo",
        requerido=False,
        ayuda="Vacío: el de daños materiales.",
        seccion=_SINIESTROS,
    ),
    tanto(
        "deducible_menor_21_pct",
        "Deducible de un camión pesado con conductor menor de 21 años",
        requerido=False,
        seccion=_SINIESTROS,
    ),
    si_no("depreciar_refacciones", "Se deprecian las refacciones", seccion=_SINIESTROS),
    entero("tope_traslado_dias", "Tope del traslado a otro destino", unidad="días", seccion=_SINIESTROS),
    entero("plazo_valuacion_horas", "Plazo para valuar", unidad="horas", positivo=True, seccion=_SINIESTROS),
    entero("aviso_defensa_horas", "Plazo para pedir defensa legal", unidad="horas", seccion=_SINIESTROS),
)

CLAVE = Campo("clave", "Clave")
NOMBRE = Campo("nombre", "Nombre")
GRUPO = entero("grupo", "Grupo")
CLASE = opcion("tipo_vehiculo", "Clase de vehículo", opciones=c.CLASES)
MODELO = entero("modelo", "Modelo (año)", minimo=1900, maximo=2199, alias=("año", "modelo"))
LIMITE = (dinero("limite", "Límite", positivo=True), dinero("prima_riesgo", "Prima de riesgo"))
CUOTAS = tuple(
    tanto(f"{cobertura}_{cuota}_pct", f"{cobertura.upper()} {cuota.upper()}", requerido=False)
    for cobertura in (c.DM, c.RT)
    for cuota in ("t1", "t2")
)
_AYUDA_DE_CUOTAS = "Cuotas de riesgo con el deducible base: T1 sobre el valor de nuevo y T2 sobre el comercial."
_DE_TARIFA = {c.DM: c.BASICAS[c.DM], c.RT: c.BASICAS[c.RT], c.RC: c.BASICAS[c.RC], c.GMO: c.BASICAS[c.GMO]}
_CONCEPTOS = {
    "renovacion_sin_siniestro": "Años sin siniestro",
    "edad_sin_conductores_jovenes": "Edad, sin menores de 25",
    "edad_con_conductores_jovenes": "Edad, con menores de 25",
    "garaje_casa": "Garaje en casa",
    "garaje_trabajo": "Garaje en el trabajo",
    "uso_particular": "Uso particular",
}


def _banda(prefijo: str, nombre: str) -> Esquema:
    return entero(f"{prefijo}_desde", f"{nombre} desde"), entero(f"{prefijo}_hasta", f"{nombre} hasta", requerido=False)


TABLAS = (
    DefinicionDeTabla(
        "vehiculos",
        "Catálogo de vehículos",
        (
            CLAVE,
            Campo("marca", "Marca", requerido=False),
            Campo("descripcion", "Descripción"),
            opcion("tipo", "Tipo", opciones={"auto": "Auto", "camion": "Camión", "autobus": "Autobús"}, defecto="auto"),
            decimal("toneladas", "Toneladas", requerido=False, positivo=True),
            entero("asientos", "Asientos", defecto=5, positivo=True),
            entero("grupo_dm", "Grupo DM", requerido=False),
            entero("grupo_rt", "Grupo RT", requerido=False),
            entero("grupo_rc", "Grupo RC", requerido=False),
        ),
        ("clave",),
        "Las pick-ups, las furgonetas y los autos adaptados para carga son camiones.",
    ),
    DefinicionDeTabla(
        "guia_de_precios",
        "Guía de precios",
        (
            CLAVE,
            MODELO,
            dinero("valor_nuevo", "Valor de nuevo", positivo=True, alias=("v1",)),
            dinero("valor_comercial", "Valor comercial", positivo=True, alias=("v2",)),
            Campo("guia", "Guía"),
            Campo("edicion", "Edición"),
        ),
        ("clave", "modelo"),
        "Si un modelo no aparece, sus valores se capturan al cotizar.",
        requerida=False,
    ),
    DefinicionDeTabla("cuotas_autos", "Cuotas de autos", (GRUPO, *CUOTAS), ("grupo",), _AYUDA_DE_CUOTAS),
    DefinicionDeTabla("cuotas_camiones", "Cuotas de camiones", (GRUPO, *CUOTAS), ("grupo",), _AYUDA_DE_CUOTAS, False),
    DefinicionDeTabla(
        "cuotas_por_clave", "Cuotas por clave", (CLAVE, *CUOTAS), ("clave",), "Sustituyen a las del grupo.", False
    ),
    DefinicionDeTabla("rc_camiones", "RC de camiones", (GRUPO, *LIMITE), ("grupo", "limite"), requerida=False),
    DefinicionDeTabla(
        "rc_por_limite", "RC de autos por límite", LIMITE, ("limite",), "Sustituye a la prima base por tramos.", False
    ),
    DefinicionDeTabla(
        "gmo_por_limite", "Gastos médicos por límite", LIMITE, ("limite",), "Sustituye a la prima única.", False
    ),
    DefinicionDeTabla(
        "paquetes",
        "Paquetes",
        (
            Campo("paquete", "Clave"),
            NOMBRE,
            Campo("coberturas", "Coberturas", Tipo.OPCIONES, opciones=c.BASICAS),
            si_no("comparar", "Se compara al cotizar"),
        ),
        ("paquete",),
        "El primero es el que se propone.",
    ),
    DefinicionDeTabla(
        "deducibles",
        "Deducibles",
        (
            CLASE,
            opcion("cobertura", "Cobertura", opciones={k: c.BASICAS[k] for k in (c.DM, c.RT, c.RC)}),
            decimal("deducible", "Deducible"),
            pct("ajuste_pct", "Ajuste a la prima", minimo=-CASI_TODO),
            si_no("es_base", "Es el base"),
        ),
        ("tipo_vehiculo", "cobertura", "deducible"),
        "En daños y robo es un porcentaje del valor; en responsabilidad civil, días de la unidad de cuenta.",
    ),
    DefinicionDeTabla(
        "tarifas_especiales",
        "Tarifas especiales",
        (
            Campo("tarifa", "Clave"),
            NOMBRE,
            tanto("dm_pct", "Cuota DM", requerido=False),
            tanto("rt_pct", "Cuota RT", requerido=False),
            pct("recargo_rc_pct", "Recargo RC", requerido=False),
            pct("recargo_gmo_pct", "Recargo GMO", requerido=False),
            opcion("base", "Base", opciones={"anual": "Anual", "evento": "Por evento"}),
        ),
        ("tarifa",),
        "Una celda vacía significa que la cobertura no se ofrece.",
        requerida=False,
    ),
    DefinicionDeTabla(
        "adaptaciones",
        "Adaptaciones y conversiones",
        (
            NOMBRE,
            decimal("toneladas_hasta", "Toneladas hasta", requerido=False),
            tanto("dm_pct", "Cuota DM"),
            tanto("rt_pct", "Cuota RT"),
        ),
        ("nombre",),
        requerida=False,
    ),
    DefinicionDeTabla(
        "recargo_uso",
        "Recargos por uso",
        (Campo("uso", "Clave"), NOMBRE, *(pct(f"{k}_pct", f"Recargo {k.upper()}") for k in _DE_TARIFA)),
        ("uso",),
    ),
    DefinicionDeTabla(
        "recargo_carga",
        "Recargos por carga",
        (Campo("tipo_carga", "Tipo"), Campo("descripcion", "Descripción"), pct("recargo_rc_pct", "Recargo RC")),
        ("tipo_carga",),
    ),
    DefinicionDeTabla(
        "zonas",
        "Zonas",
        (Campo("estado", "Estado"), Campo("zona", "Zona"), pct("descuento_pct", "Descuento", maximo=CASI_TODO)),
        ("estado",),
    ),
    DefinicionDeTabla(
        "recargo_alcaldia",
        "Recargos de robo por alcaldía",
        (Campo("estado", "Estado"), Campo("alcaldia", "Alcaldía"), pct("recargo_pct", "Recargo", maximo=CASI_TODO)),
        ("estado", "alcaldia"),
        "La prima de robo se divide entre uno menos el recargo.",
        requerida=False,
    ),
    DefinicionDeTabla(
        "descuentos_personales",
        "Descuentos personales",
        (
            opcion("concepto", "Concepto", opciones=_CONCEPTOS),
            entero("desde", "Desde", requerido=False),
            entero("hasta", "Hasta", requerido=False),
            pct("descuento_pct", "Descuento", maximo=CASI_TODO),
        ),
        ("concepto", "desde"),
        requerida=False,
    ),
    DefinicionDeTabla(
        "bonus_malus",
        "Escala de bonus-malus",
        (
            entero("nivel", "Nivel"),
            pct("prima_pct", "Paga", positivo=True),
            entero("tras_0", "Sin siniestros pasa a"),
            entero("tras_1", "Con uno"),
            entero("tras_2", "Con dos"),
            entero("tras_3", "Con tres o más"),
        ),
        ("nivel",),
        "Si se carga, sustituye al descuento por años sin siniestro.",
        requerida=False,
    ),
    DefinicionDeTabla(
        "descuento_flotilla",
        "Descuento por volumen",
        (*_banda("unidades", "Unidades"), pct("descuento_max_pct", "Descuento máximo", maximo=CASI_TODO)),
        ("unidades_desde",),
    ),
    DefinicionDeTabla(
        "credibilidad",
        "Credibilidad",
        (*_banda("siniestros", "Siniestros"), tanto("credibilidad_pct", "Credibilidad")),
        ("siniestros_desde",),
    ),
    DefinicionDeTabla(
        "adicionales",
        "Coberturas adicionales",
        (
            Campo("cobertura", "Clave de la cobertura"),
            CLASE,
            dinero("suma", "Límite", requerido=False, positivo=True),
            dinero("prima", "Prima fija", requerido=False),
            tanto("cuota_pct", "Cuota sobre el valor", requerido=False),
        ),
        ("cobertura", "tipo_vehiculo"),
        requerida=False,
    ),
    DefinicionDeTabla(
        "declaraciones",
        "Pólizas a declaración",
        (
            opcion("base", "Base", opciones=c.BASES),
            decimal("por_cada", "Por cada", positivo=True),
            *(dinero(f"prima_{k}", f"Prima {k.upper()}", requerido=False) for k in _DE_TARIFA),
            dinero("rc_limite", "Límite RC", positivo=True),
            dinero("gmo_limite", "Límite GMO", positivo=True),
        ),
        ("base",),
        "Primas anuales, con gastos, por conductor o por cada tantos pesos o kilómetros.",
        requerida=False,
    ),
    DefinicionDeTabla(
        "convenios",
        "Convenios expresos",
        (
            Campo("convenio", "Clave"),
            NOMBRE,
            Campo("coberturas", "Coberturas", Tipo.OPCIONES, opciones=_DE_TARIFA),
            pct("recargo_pct", "Recargo"),
        ),
        ("convenio",),
        "Exclusiones que se pueden amparar con un recargo.",
        requerida=False,
    ),
    DefinicionDeTabla(
        "exclusiones",
        "Exclusiones",
        (Campo("exclusion", "Clave"), Campo("alcance", "Alcance"), Campo("descripcion", "Descripción")),
        ("exclusion",),
        "Los motivos que puede citar el rechazo de un siniestro.",
        requerida=False,
    ),
)
