"""The actas of a motor claim and the fields of its ajuste. They share keys, so nothing is typed twice."""

from dataclasses import replace

from nucleo.campos import Campo, Cuando, Datos, Esquema, Tipo, tanto
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.amparo import (
    casco_de,
    coberturas_de,
    equipos_de,
    responsabilidad_de,
    servicios_de,
    valor_de_guia,
)
from ramos.autos.calculo.pasos import por_tarifa
from ramos.autos.campos.producto import dinero, entero, fecha, filas, opcion, si_no
from ramos.autos.campos.riesgo import seccion
from tarifas.contrato.liquidacion import Caso, TipoDeActa
from tarifas.contrato.tarifa import Tarifa

_TERRITORIOS = {"nacional": "El de la póliza", "eua_canada": "Estados Unidos o Canadá", "otro": "Otro país"}
CIRCUNSTANCIAS = (
    opcion("territorio", "País del siniestro", opciones=_TERRITORIOS, defecto="nacional"),
    Campo("conductor", "Quién conducía", requerido=False),
    entero("edad_del_conductor", "Edad de quien conducía", requerido=False, maximo=120),
    si_no("sin_licencia", "Conducía sin la licencia adecuada"),
    si_no("otro_uso", "El uso era distinto del declarado"),
)
DENUNCIA = (
    Campo("denuncia", "Número del acta ante el Ministerio Público"),
    fecha("fecha_de_denuncia", "Fecha del acta"),
    si_no("aviso_al_registro", "Se avisó al registro vehicular"),
)
DELITO = si_no("delito", "Hubo un delito", ayuda="Por ejemplo, un daño intencional. Debe denunciarse antes del pago.")
TERCEROS = filas(
    "terceros",
    "Terceros afectados",
    requerido=False,
    columnas=(
        Campo("nombre", "Nombre"),
        opcion("dano", "Daño en", opciones={"bienes": "Sus bienes", "personas": "Su persona"}, defecto="bienes"),
        Campo("concepto", "Descripción", requerido=False),
        dinero("importe", "Importe", defecto=0),
    ),
)
OCUPANTES = filas(
    "ocupantes",
    "Ocupantes lesionados",
    requerido=False,
    columnas=(
        Campo("nombre", "Nombre"),
        opcion("concepto", "Gasto", opciones=c.GASTOS_MEDICOS, defecto="hospital"),
        dinero("importe", "Importe", defecto=0),
    ),
)


def _valuacion(tarifa: Tarifa) -> Campo:
    depreciacion = [tanto("depreciacion_pct", "Depreciación", defecto=0)]
    columnas = (
        Campo("concepto", "Pieza o trabajo"),
        dinero("refacciones", "Refacciones", defecto=0),
        dinero("mano_de_obra", "Mano de obra", defecto=0),
        *(depreciacion if tarifa.parametros["depreciar_refacciones"] else []),
        si_no("ya_reparado", "Reparado antes de valuar"),
    )
    return filas("valuacion", "Valuación, sin IVA", columnas=columnas, requerido=False)


@por_tarifa
def actas(tarifa: Tarifa) -> tuple[TipoDeActa, ...]:
    estado = {"bueno": "Bueno", "regular": "Regular", "malo": "Malo"}
    responsable = {"asegurado": "El asegurado", "tercero": "Un tercero", "indeterminado": "Sin determinar"}
    serie = Campo("serie", "Número de serie a la vista", requerido=False)
    return (
        TipoDeActa(
            "inspeccion_del_vehiculo",
            "Inspección del vehículo",
            "solicitud",
            (
                replace(serie, requerido=True),
                entero("kilometraje", "Kilometraje", unidad="km"),
                opcion("estado_general", "Estado general", opciones=estado),
                Campo("danos_previos", "Daños que ya tiene", Tipo.TEXTO_LARGO, requerido=False),
            ),
        ),
        TipoDeActa(
            "accidente",
            "Acta de accidente",
            "siniestro",
            (
                Campo("relato", "Cómo ocurrió", Tipo.TEXTO_LARGO),
                serie,
                *CIRCUNSTANCIAS,
                opcion("responsable", "Responsable aparente", opciones=responsable, defecto="indeterminado"),
                DELITO,
                Campo("contraparte", "Nombre, placas y aseguradora de la contraparte", requerido=False),
                TERCEROS,
                OCUPANTES,
            ),
        ),
        TipoDeActa(
            c.VALUACION,
            "Acta de valuación",
            "siniestro",
            (serie, replace(_valuacion(tarifa), requerido=True)),
            tabulados=("valuacion",),
        ),
        TipoDeActa(
            "robo",
            "Acta de robo",
            "siniestro",
            (
                Campo("relato", "Cómo ocurrió", Tipo.TEXTO_LARGO),
                si_no("violencia", "Hubo violencia"),
                *DENUNCIA,
                OCUPANTES,
            ),
        ),
    )


def _del_vehiculo(caso: Caso) -> Esquema:
    tarifa, inciso = caso.contrato.tarifa, caso.incisos[0]
    iva = tarifa.coberturas[casco_de(inciso, caso.causa)[0]].iva_pct
    valor = (
        dinero("valor", "Valor del vehículo al ocurrir el siniestro", positivo=True),
        Campo("fuente_del_valor", "Guía y edición de ese valor"),
    )
    if caso.causa == c.ROBO:
        return seccion("Vehículo", *valor)
    horas = tarifa.parametros["plazo_valuacion_horas"]
    return (
        *seccion(
            "Vehículo",
            *valor,
            _valuacion(tarifa),
            tanto("iva_pct", "IVA de la reparación", defecto=iva or 0),
            si_no("pide_perdida_total", "El asegurado pide la pérdida total"),
        ),
        *seccion(
            "Traslado y otros gastos",
            dinero("traslado", "Rescate y traslado", requerido=False),
            si_no("otro_destino", "El asegurado eligió otro destino"),
            dinero("gastos_de_proteccion", "Gastos para limitar el daño", requerido=False),
            si_no("valuacion_tardia", f"La aseguradora no valuó en {horas} horas"),
            plegado=True,
        ),
    )


def _de_otras_coberturas(caso: Caso) -> Esquema:
    tarifa, inciso, campos = caso.contrato.tarifa, caso.incisos[0], []
    articulos = {str(n): uno["articulo"] for n, uno in enumerate(inciso.datos.get("equipo", ()), 1)}
    if articulos and equipos_de(inciso, caso.causa):
        columnas = (opcion("articulo", "Artículo", opciones=articulos), dinero("importe", "Pérdida", positivo=True))
        campos.append(filas("equipo", "Equipo y adaptaciones afectados", columnas=columnas, requerido=False))
    if caso.causa in c.ROBOS and {c.SUSTITUTO, c.RENTA_POR_ROBO} & inciso.coberturas.keys():
        campos.append(entero("dias_sin_vehiculo", "Días sin vehículo desde el aviso", requerido=False))
    if caso.causa in c.ROBOS and c.SUSTITUTO in inciso.coberturas:
        campos.append(dinero("renta_diaria", "Renta diaria del auto sustituto", requerido=False))
    if servicios := servicios_de(inciso):
        de_servicio = (
            opcion("cobertura", "Cobertura", opciones={clave: tarifa.coberturas[clave].nombre for clave in servicios}),
            Campo("concepto", "Concepto"),
            dinero("importe", "Importe", positivo=True),
            Campo("proveedor", "Se paga a (vacío: al asegurado)", requerido=False),
        )
        campos.append(filas("servicios", "Servicios y otras coberturas", columnas=de_servicio, requerido=False))
    if c.DEFENSA in servicios:
        horas = tarifa.parametros["aviso_defensa_horas"]
        campos.append(si_no("defensa_tardia", f"La defensa legal se pidió después de {horas} horas"))
    return seccion("Otras coberturas", *campos)


def de_ajuste(caso: Caso) -> Esquema:
    inciso, campos = caso.incisos[0], list[Campo]()
    if caso.contrato.datos["modalidad"] == c.DECLARACION:
        campos += seccion("Unidad", Campo("unidad", "Unidad afectada: descripción y serie"))
    if caso.causa in c.ROBOS:
        campos += seccion("Denuncia", *DENUNCIA)
    if casco_de(inciso, caso.causa):
        campos += _del_vehiculo(caso)
    if responsabilidad_de(inciso, caso.causa):
        campos += seccion("Responsabilidad civil", TERCEROS)
    if c.GMO in coberturas_de(inciso, caso.causa):
        campos += seccion("Gastos médicos", OCUPANTES)
    campos += _de_otras_coberturas(caso)
    if caso.causa not in c.ROBOS:
        campos += seccion("Denuncia", DELITO, *(replace(campo, cuando=Cuando(DELITO.clave)) for campo in DENUNCIA))
    return (*campos, *seccion("Circunstancias", *CIRCUNSTANCIAS, plegado=True))


def proponer(caso: Caso) -> Datos:
    """The guide's value and what the actas say, the latest acta last."""
    inciso = caso.incisos[0]
    propuesta = dict[str, object]()
    if valor := valor_de_guia(caso.contrato, inciso):
        propuesta |= {"valor": valor[0], "fuente_del_valor": valor[1]}
    if caso.causa == c.ROBO:
        equipo = enumerate(inciso.datos.get("equipo", ()), 1)
        propuesta["equipo"] = tuple({"articulo": str(n), "importe": uno["valor"]} for n, uno in equipo)
    for acta in caso.actas:
        propuesta |= {clave: dato for clave, dato in acta.datos.items() if dato not in (None, "", ())}
    return {campo.clave: propuesta[campo.clave] for campo in de_ajuste(caso) if campo.clave in propuesta}
