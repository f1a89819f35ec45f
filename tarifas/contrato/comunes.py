"""The parameters, tables and legends that every product has, whatever its ramo."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache
from typing import Any

from nucleo.campos import Campo, Datos, Esquema, Tipo, en_seccion
from tarifas.contrato.tarifa import DefinicionDeTabla

MONEDAS = {"MXN": "Pesos mexicanos", "COP": "Pesos colombianos", "USD": "Dólares"}
MONEDA = Campo("moneda", "Moneda", Tipo.OPCION, opciones=MONEDAS, defecto="MXN")
ZONAS_HORARIAS = {
    "America/Mexico_City": "Centro de México",
    "America/Cancun": "Sureste de México",
    "America/Mazatlan": "Pacífico de México",
    "America/Hermosillo": "Sonora",
    "America/Tijuana": "Noroeste de México",
    "America/Bogota": "Colombia",
}
UNIDADES_DE_CUENTA = {"uma": "UMA", "salario_minimo": "Salario mínimo", "smdlv": "Salario mínimo de Colombia"}
"""Daily series in which a ramo may state a cap or a deductible."""
PRORRATEOS = {"dias": "Por días", "meses": "Por meses", "ninguno": "Sin prorrateo"}
UNIDADES_DE_PLAZO = {"dias": "Días naturales", "dias_habiles": "Días hábiles", "meses": "Meses"}
ORIGENES_DE_GRACIA = {"vencimiento": "El vencimiento del recibo", "entrega": "La entrega de la póliza"}
DEVOLUCIONES = {"prorrata": "A prorrata", "corto_plazo": "Con la tarifa de corto plazo", "ninguna": "Sin devolución"}


def _opcion(clave: str, etiqueta: str, opciones: Mapping[str, str], defecto: str) -> Campo:
    return Campo(clave, etiqueta, Tipo.OPCION, opciones=opciones, defecto=defecto)


def _entero(clave: str, etiqueta: str, defecto: int, unidad: str = "", ayuda: str = "", maximo: int = 730) -> Campo:
    return Campo(clave, etiqueta, Tipo.ENTERO, defecto=defecto, maximo=maximo, unidad=unidad, ayuda=ayuda)


def _porcentaje(clave: str, etiqueta: str, ayuda: str = "") -> Campo:
    return Campo(clave, etiqueta, Tipo.PORCENTAJE, defecto=Decimal(0), maximo=100, ayuda=ayuda)


def _gracia(prefijo: str, recibo: str) -> tuple[Campo, ...]:
    return (
        _entero(prefijo, f"Plazo para pagar {recibo}", 30),
        _opcion(f"{prefijo}_unidad", f"Unidad del plazo para {recibo}", UNIDADES_DE_PLAZO, "dias"),
    )


_PARAMETROS = (
    *en_seccion(
        "Vigencia",
        _opcion("prorrateo", "Prorrateo de la prima", PRORRATEOS, "dias"),
        _opcion("zona_horaria", "Zona horaria", ZONAS_HORARIAS, "America/Mexico_City"),
        _entero("hora_inicio", "Hora en que inicia y termina la cobertura", 12, "h", "De 0 a 24.", maximo=24),
        _entero("vigencia_cotizacion_dias", "Validez de una cotización", 30, "días"),
        Campo("renovable", "Se ofrece renovación", Tipo.BOOLEANO, defecto=True),
    ),
    *en_seccion(
        "Suscripción",
        Campo("inspeccion_previa", "Exige inspección previa", Tipo.BOOLEANO, defecto=False),
        Campo(
            "cobertura_provisional",
            "Cubre provisionalmente desde que se recibe la solicitud",
            Tipo.BOOLEANO,
            defecto=False,
        ),
    ),
    *en_seccion(
        "Cargos y comisión",
        Campo(
            "ajuste_general_pct",
            "Ajuste general de la tarifa",
            Tipo.PORCENTAJE,
            defecto=Decimal(0),
            minimo=-90,
            maximo=500,
            ayuda="Sube o baja por igual la prima de todas las coberturas.",
        ),
        Campo("derecho_poliza", "Derecho de póliza", Tipo.DINERO, defecto=Decimal(0)),
        _porcentaje("comision_pct", "Comisión del agente", "Sobre la prima neta cobrada."),
        _porcentaje("subsidio_pct", "Parte de la prima que paga un subsidio"),
        Campo("subsidio_pagador", "Quién paga el subsidio", requerido=False),
        Campo(
            "iva_acreditable_en_siniestros", "El IVA de las reparaciones es acreditable", Tipo.BOOLEANO, defecto=False
        ),
    ),
    *en_seccion(
        "Plazo de pago",
        *_gracia("gracia_primer_recibo", "el primer recibo"),
        _opcion("gracia_primer_recibo_desde", "El primer plazo corre desde", ORIGENES_DE_GRACIA, "vencimiento"),
        *_gracia("gracia_subsecuentes", "los demás recibos"),
        Campo("compensar_prima", "Descuenta de la indemnización la prima pendiente", Tipo.BOOLEANO, defecto=True),
    ),
    *en_seccion(
        "CFDI, solo en México",
        Campo(
            "cfdi_dia_del_complemento",
            "Día del mes siguiente para timbrar un pago",
            Tipo.ENTERO,
            defecto=5,
            positivo=True,
            maximo=28,
        ),
        _entero(
            "cfdi_dia_de_una_exhibicion",
            "Día del mes siguiente hasta el que un pago es en una exhibición",
            0,
            ayuda="Con 0, solo dentro del mes. El sector financiero puede usar el 17.",
            maximo=28,
        ),
    ),
    *en_seccion(
        "Cancelación y rehabilitación",
        _opcion("devolucion_asegurado", "Devolución si cancela el asegurado", DEVOLUCIONES, "corto_plazo"),
        _opcion("devolucion_aseguradora", "Devolución si cancela la aseguradora", DEVOLUCIONES, "prorrata"),
        _entero("preaviso_cancelacion", "Preaviso si cancela la aseguradora", 15),
        _opcion("preaviso_cancelacion_unidad", "Unidad del preaviso", UNIDADES_DE_PLAZO, "dias"),
        Campo(
            "devolver_con_el_aviso",
            "La aseguradora devuelve la prima el día en que avisa",
            Tipo.BOOLEANO,
            defecto=False,
            ayuda="Si no la devuelve, su cancelación se revierte.",
        ),
        _entero("rehabilitacion_dias", "Plazo para rehabilitar", 30, "días", "Con 0 no se admite rehabilitación."),
    ),
)

_DEFECTOS: dict[str, dict[str, Any]] = {
    "MX": {},
    "CO": {
        "zona_horaria": "America/Bogota",
        "hora_inicio": 24,
        "gracia_primer_recibo": 1,
        "gracia_primer_recibo_unidad": "meses",
        "gracia_primer_recibo_desde": "entrega",
        "gracia_subsecuentes": 1,
        "gracia_subsecuentes_unidad": "meses",
        "preaviso_cancelacion": 10,
        "preaviso_cancelacion_unidad": "dias_habiles",
    },
}
CLAVES_DEL_PAIS = frozenset(clave for defectos in _DEFECTOS.values() for clave in defectos)


def _leyenda(clave: str, etiqueta: str, ayuda: str) -> Campo:
    return Campo(clave, etiqueta, Tipo.TEXTO_LARGO, requerido=False, ayuda=ayuda, seccion="Leyendas")


_LEYENDAS = (
    *en_seccion(
        "Registro del producto",
        Campo("registro_fecha", "Fecha de registro ante la CNSF", Tipo.FECHA, requerido=False),
        Campo("registro_numero", "Número de registro ante la CNSF", requerido=False),
        Campo("registro_recas", "Número RECAS de la CONDUSEF", requerido=False),
    ),
    _leyenda("leyenda_registro", "Leyenda de registro", "Va en la carátula, la solicitud, los certificados y endosos."),
    _leyenda(
        "leyenda_rectificacion", "Leyenda de rectificación", "El artículo 25 de la Ley sobre el Contrato de Seguro."
    ),
    _leyenda(
        "leyenda_solicitud", "Leyenda de la solicitud", "Advierte que puede rechazarse o aceptarse en otros términos."
    ),
    _leyenda("leyenda_comision", "Leyenda de comisión", "El derecho a conocer la comisión del intermediario."),
    _leyenda(
        "leyenda_une", "Leyenda de la UNE y la CONDUSEF", "Domicilios, teléfonos, correos y dónde leer las leyes."
    ),
    _leyenda("folleto_derechos", "Folleto de derechos básicos", "Se entrega con la póliza."),
    _leyenda("leyenda_mora", "Leyenda de terminación por mora", "Se imprime destacada en la carátula."),
)
CLAVES_DE_LEYENDA = frozenset(campo.clave for campo in _LEYENDAS)
DEL_REGISTRO = frozenset({"registro_fecha", "registro_numero", "registro_recas", "leyenda_registro"})
"""An insurer's registration of the product. A Fondo is not asked for it."""


def leyendas(pais: str) -> Esquema:
    """The wording and registration data that a product of this country needs before approval."""
    return tuple(campo for campo in _LEYENDAS if (campo.clave == "leyenda_mora") == (pais == "CO"))


@cache
def parametros_comunes(pais: str) -> Esquema:
    """Every key exists in both countries; a legend that does not apply is empty."""
    defectos = _DEFECTOS[pais]
    return tuple(replace(campo, defecto=defectos.get(campo.clave, campo.defecto)) for campo in _PARAMETROS) + _LEYENDAS


def _avance(clave: str, etiqueta: str) -> Campo:
    return Campo(clave, etiqueta, Tipo.PORCENTAJE, maximo=100)


PLANES_DE_PAGO = DefinicionDeTabla(
    "planes_de_pago",
    "Planes de pago",
    (
        Campo("clave", "Clave"),
        Campo("nombre", "Nombre"),
        Campo("meses", "Meses entre recibos", Tipo.ENTERO, maximo=12),
        Campo("recargo_pct", "Recargo", Tipo.PORCENTAJE, defecto=Decimal(0), maximo=100),
    ),
    ("clave",),
    "Con 0 meses se expide un solo recibo. El primer plan es el que se propone.",
)
CORTO_PLAZO = DefinicionDeTabla(
    "corto_plazo",
    "Tarifa de corto plazo",
    (
        Campo("hasta_dias", "Días transcurridos, hasta", Tipo.ENTERO, positivo=True),
        _avance("retencion_pct", "Prima que se retiene"),
    ),
    ("hasta_dias",),
    "Mientras esté vacía, las devoluciones se calculan a prorrata.",
    requerida=False,
)
DEVENGAMIENTO = DefinicionDeTabla(
    "devengamiento",
    "Patrón de devengamiento",
    (_avance("transcurrido_pct", "Vigencia transcurrida"), _avance("devengado_pct", "Prima devengada")),
    ("transcurrido_pct",),
    "Entre dos renglones se interpola. Mientras esté vacío, la prima se devenga por días.",
    requerida=False,
)
TABLAS_COMUNES = (PLANES_DE_PAGO, CORTO_PLAZO, DEVENGAMIENTO)

FILAS_POR_DEFECTO: Mapping[str, Sequence[Datos]] = {
    "planes_de_pago": (
        {"clave": "contado", "nombre": "De contado", "meses": 0, "recargo_pct": Decimal(0)},
        {"clave": "semestral", "nombre": "Semestral", "meses": 6, "recargo_pct": Decimal(3)},
        {"clave": "trimestral", "nombre": "Trimestral", "meses": 3, "recargo_pct": Decimal(5)},
        {"clave": "mensual", "nombre": "Mensual", "meses": 1, "recargo_pct": Decimal(8)},
    ),
}
