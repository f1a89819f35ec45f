"""What a quote and a solicitud ask. A handful of fields show; the rest have a default or stay folded."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Campo, Cuando, Esquema, Tipo, tanto
from nucleo.texto import como_clave, plegar
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.coberturas import nombre_de_unidad
from ramos.autos.calculo.pasos import por_tarifa
from ramos.autos.calculo.vehiculo import SUMAS_DECLARADAS, nombre_de
from ramos.autos.campos.producto import MODELO, decimal, dinero, entero, fecha, filas, opcion, pct, si_no
from tarifas.contrato.tarifa import Tarifa

_FLOTILLA = Cuando("modalidad", (c.FLOTILLA,))
_TIPOS_DE_VALOR = {
    "comercial": "Valor comercial",
    "nuevo": "Valor de nuevo (último modelo)",
    "factura": "Valor de factura",
    "convenido": "Valor convenido",
    "fija": "Suma fija, con regla proporcional",
    "primer_riesgo": "Suma fija, a primer riesgo",
}
_PLACAS = {
    "ordinarias": "Ordinarias",
    "fronterizas": "Fronterizas",
    "demostradoras": "Demostradoras",
    "provisionales": "Provisionales",
    "federales": "De servicio público federal",
}
_YA_IMPRESOS = (  # the contract's table of covers and its annex state these
    *("deducible_dm", "deducible_rt", "deducible_rc", "rc_limite", "rc_limite_bienes", "rc_obligatoria"),
    *("gmo_limite", "adicionales", "equipo"),
)
_ESTADOS = {
    **dict.fromkeys(("CDMX", "DF", "D.F.", "Distrito Federal", "Cd. de México"), "Ciudad de México"),
    **dict.fromkeys(("Edomex", "Edo. Méx.", "Edo. de México"), "Estado de México"),
}
_EXPERIENCIA = {"credibilidad": "Por credibilidad", "burning_cost": "Por burning cost", "pactada": "Ajuste pactado"}


def seccion(nombre: str, *campos: Campo, plegado: bool = False) -> tuple[Campo, ...]:
    """Choices with nothing to choose from are left optional."""
    return tuple(
        replace(
            campo,
            seccion=nombre,
            plegado=plegado,
            requerido=campo.requerido and (bool(campo.opciones) or campo.tipo is not Tipo.OPCION),
        )
        for campo in campos
    )


def _de_tabla(tarifa: Tarifa, tabla: str, clave: str, etiqueta: str = "nombre") -> dict[str, str]:
    return {fila[clave]: fila[etiqueta] for fila in tarifa.tablas.get(tabla, ())}


def _alfabeticas(opciones: Mapping[str, str]) -> dict[str, str]:
    return dict(sorted(opciones.items(), key=lambda par: plegar(par[1])))


@por_tarifa
def de_poliza(tarifa: Tarifa) -> Esquema:
    bases = {fila["base"]: c.BASES[fila["base"]] for fila in tarifa.tablas.get("declaraciones", ())}
    modalidades = {clave: nombre for clave, nombre in c.MODALIDADES.items() if bases or clave != c.DECLARACION}
    credibilidad, burning = Cuando("experiencia", ("credibilidad",)), Cuando("experiencia", ("burning_cost",))
    retrospectiva, con_dividendo = Cuando("plan", ("retrospectiva",)), Cuando("plan", ("dividendo",))
    return (
        opcion("modalidad", "Tipo de póliza", opciones=modalidades, defecto=c.INDIVIDUAL),
        opcion("base", "Se tarifica por", opciones=bases, cuando=Cuando("modalidad", (c.DECLARACION,))),
        entero("unidades", "Unidades al emitir", calculado=True, cuando=_FLOTILLA, impreso=False),
        entero("camiones", "De ellas, camiones", calculado=True, cuando=_FLOTILLA, impreso=False),
        tanto(
            "descuento_flotilla_pct",
            "Descuento por volumen",
            requerido=False,
            cuando=_FLOTILLA,
            impreso=False,
            ayuda="Hasta el tope que da la tarifa para el número de unidades.",
        ),
        si_no("varios_duenos", "Las unidades son de dueños distintos", cuando=_FLOTILLA),
        *seccion(
            "Experiencia y planes de la flotilla",
            opcion("experiencia", "Experiencia propia", opciones=_EXPERIENCIA, requerido=False, cuando=_FLOTILLA),
            entero("experiencia_siniestros", "Siniestros en la experiencia", cuando=credibilidad),
            pct("experiencia_siniestralidad_pct", "Siniestralidad real", cuando=credibilidad),
            dinero("burning_monto", "Monto de los siniestros", positivo=True, cuando=burning),
            decimal("burning_meses", "Meses de experiencia", positivo=True, cuando=burning),
            dinero("burning_prima", "Prima neta anual cotizada sin el ajuste", positivo=True, cuando=burning),
            pct(
                "experiencia_pct",
                "Ajuste por experiencia",
                minimo=-99,
                ayuda="Negativo es descuento.",
                cuando=Cuando("experiencia", ("pactada",)),
            ),
            tanto(
                "permisible_pct",
                "Siniestralidad permisible",
                requerido=False,
                positivo=True,
                ayuda="Vacío: lo que queda de la prima tras gastos y utilidad.",
                cuando=_FLOTILLA,
            ),
            opcion(
                "plan",
                "Al vencer",
                opciones={"dividendo": "Dividendo por buena experiencia", "retrospectiva": "Prima retrospectiva"},
                requerido=False,
                cuando=_FLOTILLA,
            ),
            tanto("dividendo_pct", "Participación en el resultado", positivo=True, cuando=con_dividendo),
            tanto("retro_basica_pct", "Prima básica, sobre la prima de tarifa", cuando=retrospectiva),
            decimal("retro_conversion", "Factor de conversión de siniestros", positivo=True, cuando=retrospectiva),
            pct("retro_minima_pct", "Prima mínima, sobre la de tarifa", requerido=False, cuando=retrospectiva),
            pct("retro_maxima_pct", "Prima máxima, sobre la de tarifa", requerido=False, cuando=retrospectiva),
            plegado=True,
        ),
        *seccion(
            "Declaraciones y condiciones particulares",
            si_no("rechazo_previo", "Otra aseguradora le rechazó o canceló un seguro"),
            si_no("todas_las_unidades", "Asegura aquí todos sus vehículos", ayuda="Amplía el seguro automático."),
            pct(
                "ajuste_manual_pct",
                "Ajuste de suscripción",
                requerido=False,
                minimo=-99,
                ayuda="Negativo es descuento.",
            ),
            Campo("motivo_del_ajuste", "Motivo del ajuste", requerido=False),
            tanto("perdida_total_opcional_pct", "Pérdida total a petición, si se pacta otro umbral", requerido=False),
            tanto("perdida_total_pct", "Pérdida total siempre, si se pacta otro umbral", requerido=False),
            plegado=True,
        ),
    )


def _paquete(tarifa: Tarifa) -> Campo:
    paquetes = _de_tabla(tarifa, "paquetes", "paquete")
    return opcion("paquete", "Paquete", opciones=paquetes, defecto=next(iter(paquetes), None), alias=("cobertura",))


def _con(tarifa: Tarifa, *coberturas: str) -> Cuando:
    paquetes = tarifa.tablas.get("paquetes", ())
    return Cuando("paquete", tuple(fila["paquete"] for fila in paquetes if set(coberturas) & set(fila["coberturas"])))


def _estado(tarifa: Tarifa) -> Campo:
    estados = _alfabeticas(_de_tabla(tarifa, "zonas", "estado", "estado"))
    return opcion("estado", "Estado donde se guarda", opciones=estados, sinonimos=_ESTADOS, alias=("estado", "entidad"))


def _obligatoria(tarifa: Tarifa) -> Campo:
    return si_no(
        "rc_obligatoria",
        "RC como seguro obligatorio",
        defecto=tarifa.parametros["rc_obligatoria_habitual"],
        ayuda="Para carreteras federales: se paga de contado y no cesa ni se cancela.",
        cuando=_con(tarifa, c.RC),
    )


def _convenios(tarifa: Tarifa) -> Campo:
    opciones = _de_tabla(tarifa, "convenios", "convenio")
    return Campo("convenios", "Convenios expresos", Tipo.OPCIONES, requerido=False, opciones=opciones)


def _deducible(tarifa: Tarifa, cobertura: str, etiqueta: str, unidad: str, cuando: Cuando) -> Campo:
    listados: Iterable[Decimal] = sorted(
        {fila["deducible"] for fila in tarifa.filas("deducibles", cobertura=cobertura)}
    )
    opciones = {c.BASE: "El base de la tarifa"} | {
        formato.numero(uno): f"{formato.numero(uno)} {unidad}" for uno in listados
    }
    return opcion(f"deducible_{cobertura}", etiqueta, opciones=opciones, defecto=c.BASE, cuando=cuando)


def _vehiculo(tarifa: Tarifa) -> Esquema:
    catalogo, alcaldias = tarifa.tablas.get("vehiculos", ()), tarifa.tablas.get("recargo_alcaldia", ())
    nombres = {fila["clave"]: nombre_de(fila) for fila in catalogo}
    veces = Counter(map(como_clave, nombres.values()))
    nombres = _alfabeticas(
        {k: uno if veces[como_clave(uno)] == 1 else f"{uno} (clave {k})" for k, uno in nombres.items()}
    )
    sin_marca = Counter(como_clave(fila["descripcion"]) for fila in catalogo)
    cortos = {f["descripcion"]: f["clave"] for f in catalogo if sin_marca[como_clave(f["descripcion"])] == 1}
    camion = Cuando("vehiculo", tuple(fila["clave"] for fila in catalogo if fila["tipo"] != c.AUTO))
    cargas = {
        fila["tipo_carga"]: f"{fila['tipo_carga']}: {fila['descripcion'].partition(':')[0].lower()}"
        for fila in tarifa.tablas.get("recargo_carga", ())
    }
    usos = _de_tabla(tarifa, "recargo_uso", "uso") | {c.CARGA: "Carga o comercial"}
    return seccion(
        "",
        opcion("vehiculo", "Marca y tipo", opciones=nombres, sinonimos=cortos, alias=("clave", "vehículo")),
        MODELO,
        _estado(tarifa),
        opcion(
            "alcaldia",
            "Alcaldía",
            opciones=_alfabeticas({fila["alcaldia"]: fila["alcaldia"] for fila in alcaldias}),
            requerido=False,
            alias=("delegación",),
            cuando=Cuando("estado", tuple(dict.fromkeys(fila["estado"] for fila in alcaldias))),
        ),
        opcion("uso", "Uso", opciones=usos, defecto=next(iter(usos))),
        opcion("tipo_de_carga", "Tipo de carga", opciones=cargas, defecto=next(iter(cargas), None), cuando=camion),
        decimal(
            "toneladas", "Toneladas", requerido=False, positivo=True, ayuda="Vacío: las del catálogo.", cuando=camion
        ),
        entero("grupo", "Grupo de tarifa", requerido=False, ayuda="Vacío: el del catálogo.", cuando=camion),
        Campo(
            "serie",
            "Número de serie",
            requerido=False,
            ayuda="Puede faltar solo en una cotización.",
            alias=("serie", "niv", "vin"),
        ),
        Campo("placas", "Placas", requerido=False, alias=("placa",)),
    )


def _coberturas(tarifa: Tarifa) -> Esquema:
    parametros, con_rc = tarifa.parametros, _con(tarifa, c.RC)
    adicionales = {
        fila["cobertura"]: tarifa.coberturas[fila["cobertura"]].nombre
        for fila in tarifa.tablas.get("adicionales", ())
        if fila["cobertura"] in tarifa.coberturas
    }
    articulos = (
        opcion("cobertura", "Es", opciones=c.EQUIPOS, defecto=c.EE),
        Campo("articulo", "Artículo"),
        dinero("valor", "Valor", positivo=True),
        Campo("factura", "Factura"),
        si_no("importado", "Importado"),
        Campo("pedimento", "Pedimento", requerido=False),
    )
    return (
        *seccion(
            "Coberturas",
            _paquete(tarifa),
            _deducible(tarifa, c.DM, "Deducible de daños", "%", _con(tarifa, c.DM, c.DM_PT)),
            _deducible(tarifa, c.RT, "Deducible de robo", "%", _con(tarifa, c.RT)),
            dinero("rc_limite", "Límite de RC", defecto=parametros["rc_limite_habitual"], positivo=True, cuando=con_rc),
            _obligatoria(tarifa),
        ),
        *seccion(
            "Más coberturas",
            _deducible(tarifa, c.RC, "Deducible de RC", f"días de {nombre_de_unidad(tarifa)}", con_rc),
            dinero(
                "rc_limite_bienes",
                "Parte del límite de RC para bienes",
                requerido=False,
                positivo=True,
                ayuda="El resto es para personas. Vacío: límite único y combinado.",
                cuando=con_rc,
            ),
            dinero(
                "gmo_limite",
                "Límite de gastos médicos",
                defecto=parametros["gmo_limite_habitual"],
                positivo=True,
                cuando=_con(tarifa, c.GMO),
            ),
            Campo("adicionales", "Coberturas adicionales", Tipo.OPCIONES, requerido=False, opciones=adicionales),
            _convenios(tarifa),
            filas("equipo", "Equipo especial y adaptaciones", columnas=articulos, requerido=False),
            plegado=True,
        ),
    )


def _conductor(tarifa: Tarifa, modalidad: str) -> Esquema:
    nombre = Campo("conductor", "Conductor habitual", requerido=False)
    nacimiento = fecha("nacimiento", "Nacimiento del conductor", requerido=False)
    licencia = (
        Campo("licencia", "Licencia", requerido=False),
        fecha("licencia_desde", "Primera licencia", requerido=False),
    )
    if modalidad == c.FLOTILLA:
        subgrupo = opcion("subgrupo", "Subgrupo", opciones=c.SUBGRUPOS, defecto="trabajo")
        return seccion("Subgrupo y conductor", subgrupo, nombre, nacimiento, *licencia, plegado=True)
    nivel = entero("nivel", "Nivel de bonus-malus", defecto=tarifa.parametros["nivel_inicial"])
    return (
        *seccion(
            "Conductor",
            nacimiento,
            si_no("jovenes", "También maneja un menor de 25"),
            si_no("garaje_casa", "Garaje en casa"),
            si_no("garaje_trabajo", "Garaje en el trabajo"),
        ),
        *seccion(
            "Licencia e historial",
            nombre,
            *licencia,
            entero("anios_sin_siniestro", "Años sin siniestro", defecto=0, maximo=90),
            *([nivel] if tarifa.tablas.get("bonus_malus") else []),
            plegado=True,
        ),
    )


def _detalles(tarifa: Tarifa) -> Esquema:
    especiales = _de_tabla(tarifa, "tarifas_especiales", "tarifa") | {c.TRASLADO: "Traslado por carretera"}
    por_evento = Cuando(
        "tarifa_especial", tuple(f["tarifa"] for f in tarifa.filas("tarifas_especiales", base="evento"))
    )
    traslado, de_guia = Cuando("tarifa_especial", (c.TRASLADO,)), "Vacío: el de la guía de precios."
    return (
        *seccion(
            "Valor y tarifa especial",
            opcion("tipo_de_valor", "Se asegura a", opciones=_TIPOS_DE_VALOR, defecto="comercial"),
            dinero("suma_asegurada", "Suma asegurada", positivo=True, cuando=Cuando("tipo_de_valor", SUMAS_DECLARADAS)),
            fecha("fecha_de_factura", "Fecha de la factura", cuando=Cuando("tipo_de_valor", ("factura",))),
            dinero("valor_nuevo", "Valor de nuevo", requerido=False, positivo=True, ayuda=de_guia, alias=("v1",)),
            dinero("valor_comercial", "Valor comercial", requerido=False, positivo=True, ayuda=de_guia, alias=("v2",)),
            Campo("fuente_del_valor", "Guía y edición de los valores capturados", requerido=False),
            opcion("tarifa_especial", "Tarifa especial", opciones=especiales, requerido=False),
            entero("eventos", "Eventos", defecto=1, positivo=True, cuando=por_evento),
            Campo("traslado_origen", "Origen del traslado", cuando=traslado),
            Campo("traslado_destino", "Destino del traslado", cuando=traslado),
            entero("traslado_unidades", "Unidades por trasladar", defecto=1, positivo=True, cuando=traslado),
            tanto("traslado_dm_pct", "Cuota de daños por unidad", positivo=True, cuando=traslado),
            tanto("traslado_rt_pct", "Cuota de robo por unidad", positivo=True, cuando=traslado),
            plegado=True,
        ),
        *seccion(
            "Otros datos del vehículo",
            Campo("version", "Versión o descripción", requerido=False),
            Campo("motor", "Número de motor", requerido=False, alias=("motor",)),
            opcion("tipo_de_placas", "Tipo de placas", opciones=_PLACAS, defecto="ordinarias"),
            entero("asientos", "Asientos", requerido=False, positivo=True, ayuda="Según la tarjeta de circulación."),
            Campo("otros_seguros", "Otros seguros: aseguradora y suma", requerido=False),
            plegado=True,
        ),
    )


def _estadistica(tarifa: Tarifa) -> Esquema:
    carrocerias = {"sedan": "Sedán", "camioneta": "Camioneta", "deportivo": "Deportivo", "convertible": "Convertible"}
    combustibles = {"gasolina": "Gasolina", "diesel": "Diésel", "gas": "Gas", "electrico": "Eléctrico o híbrido"}
    personales = (
        Campo("ocupacion", "Ocupación", requerido=False),
        Campo("estado_civil", "Estado civil", requerido=False),
        opcion("sexo", "Sexo", opciones={"mujer": "Mujer", "hombre": "Hombre", "otro": "Otro"}, requerido=False),
        Campo("nacionalidad", "Nacionalidad o lengua", requerido=False),
    )
    return seccion(
        "Datos para estadística (no cambian la prima)",
        entero("potencia", "Potencia", requerido=False, unidad="hp"),
        entero("cilindrada", "Cilindrada", requerido=False, unidad="cm³"),
        opcion("carroceria", "Carrocería", opciones=carrocerias, requerido=False),
        opcion("combustible", "Combustible", opciones=combustibles, requerido=False),
        entero("kilometros", "Kilómetros al año", requerido=False),
        entero("mantenimiento", "Mantenimiento, de 0 a 10", requerido=False, maximo=10),
        opcion("dueno", "Es de", opciones={"persona": "Una persona", "empresa": "Una empresa"}, requerido=False),
        entero("rc_previos", "Siniestros de RC anteriores", requerido=False),
        dinero("rc_previos_monto", "Monto de esos siniestros", requerido=False),
        *(personales if tarifa.parametros["rasgos_personales"] else ()),
        plegado=True,
    )


def _a_declaracion(tarifa: Tarifa, base: str | None) -> Esquema:
    etiqueta = {
        c.INVENTARIO: "Valor de las unidades en su poder",
        c.PROMEDIO: "Promedio de conductores estimado",
        "ingresos": "Ingresos estimados del año",
        "kilometros": "Kilómetros estimados del año",
    }.get(base or "", "Cantidad estimada")
    conductores = (Campo("nombre", "Nombre"), Campo("licencia", "Licencia"))
    return (
        Campo("descripcion", "Unidades amparadas", ayuda="Por ejemplo: unidades de la agencia en Calle Ejemplo 1."),
        opcion("clase", "Clase de vehículo", opciones=c.CLASES, defecto=c.AUTO),
        _estado(tarifa),
        entero("vehiculos", "Número de vehículos", positivo=True),
        dinero("valor_maximo", "Valor máximo de una unidad", positivo=True),
        filas("conductores", "Conductores", columnas=conductores)
        if base == c.NOMBRADOS
        else decimal("cantidad", etiqueta, positivo=True),
        _paquete(tarifa),
        _obligatoria(tarifa),
        _convenios(tarifa),
    )


@por_tarifa
def de_inciso(tarifa: Tarifa, modalidad: str, base: str | None) -> Esquema:
    if modalidad == c.DECLARACION:
        return _a_declaracion(tarifa, base)
    conductor = _conductor(tarifa, modalidad)
    sin_imprimir = {*_YA_IMPRESOS, "subgrupo", "anios_sin_siniestro", *(campo.clave for campo in _estadistica(tarifa))}
    visibles: list[Campo] = []
    plegados: list[Campo] = []
    for campo in (*_vehiculo(tarifa), *conductor, *_coberturas(tarifa), *_detalles(tarifa), *_estadistica(tarifa)):
        (plegados if campo.plegado else visibles).append(campo)
    return tuple(replace(campo, impreso=campo.clave not in sin_imprimir) for campo in (*visibles, *plegados))
