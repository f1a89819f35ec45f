"""The demonstration's business-interruption book. Every business and figure in it is invented."""

from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal

from nucleo import reloj
from nucleo.campos import Datos
from nucleo.demostracion import Escenario
from nucleo.fechas import UN_DIA, sumar_meses
from polizas.services.endosos import endosar
from ramos.beneficios.calculo.periodo import Lapso
from ramos.beneficios.muestras import FORMAS_MEXICANAS, muestra
from ramos.beneficios.services.vigilancia import cerrar_plazos_de_vencidas
from ramos.beneficios.services.vinculos import apoyada_en
from ramos.incendio.demo.pasos import asegurar, cliente, proponer, siniestrar
from siniestros.models import Estado
from tarifas.demo.pasos import producto_de_muestra
from tarifas.models import Version
from tarifas.services.estudios import calcular_estudio, preparar_con_el_ejemplo

M = 1_000_000


def _hoja(inicio: date, **estimados: int) -> Datos:
    filas = [
        {"renglon": clave, "real": importe * 92 // 100, "estimado": importe} for clave, importe in estimados.items()
    ]
    return {"hoja": filas, "hoja_cierre": inicio - timedelta(30), "hoja_elaboro": "C.P. Conrado Ejemplo"}


def _negocio(nombre: str, inicio: date, **resto: object) -> Datos:
    return {"negocio": nombre, "domicilio": "Avenida Ficticia 20", "ultimo_inventario": inicio, **resto}


def _tramos(dia: date, ingresos: int, materiales: int, marcha: list[int]) -> list[Datos]:
    """Calendar months from the loss; ``marcha`` is how much of normal trade went on in each, in per cent."""
    tramos: list[Datos] = []
    for mes, parte in zip(Lapso(dia, sumar_meses(dia.replace(day=1), len(marcha))).por_meses(), marcha, strict=True):
        esperado, costos = (anual * mes.dias // 365 for anual in (ingresos, materiales))
        cifras = {
            "esperado": esperado,
            "real": esperado * parte // 100,
            "costos_esperados": costos,
            "costos_reales": costos * parte // 100,
        }
        tramos.append(
            {"desde": mes.desde, "hasta": mes.hasta - UN_DIA, **cifras, "ahorros": esperado * (100 - parte) // 2000}
        )
    return tramos


def _fabrica(escenario: Escenario, formas: Mapping[str, Version]) -> None:
    """The factory's fire stopped it for three months. The ajuste awaits approval."""
    incendio, dia = escenario.compartido["fabrica"]
    inicio, usuario = incendio.dia(incendio.inicio), escenario["capturista"]
    hoja = _hoja(
        inicio,
        ventas=20 * M,
        terminado_inicial=M,
        terminado_final=1_500_000,
        otros_ingresos=300_000,
        materia_inicial=800_000,
        materia_compras=8 * M,
        materia_final=M,
        materiales=400_000,
        servicios=100_000,
    )
    datos = _negocio(
        "Planta Toluca", inicio, domicilio="Parque Industrial Ficticio 12, Toluca, Méx.", fraccion="548-0003"
    )
    propuesta = proponer(formas["ganancias_brutas"], inicio, [{**hoja, "contribucion_pct": "80"}], datos=datos)
    poliza = asegurar(escenario, apoyada_en(usuario, propuesta, incendio))
    ajuste = {
        "fin": dia + timedelta(80),
        "tramos": _tramos(dia, 20_800_000, 8_300_000, [10, 35, 70, 100]),
        "importe_verdadero": 13 * M,
        "gasto": 180_000,
        "perdida_evitada": 260_000,
    }
    siniestrar(
        escenario,
        poliza,
        dia,
        ajuste,
        demora=135,
        hasta=Estado.POR_APROBAR,
        descripcion="El incendio del horno detuvo la línea de placas.",
        perdida_estimada=Decimal(1_500_000),
    )
    proveedor = {
        "razon_social": "Plomos Ficticios, S.A.",
        "ubicacion": "Torreón, Coah.",
        "operaciones": "Fundición de plomo",
        "cuota_millar": 6,
        "participacion_pct": 60,
        "independiente": True,
    }
    contingente = proponer(
        formas["contingente"], inicio, [{**hoja, "contribucion_pct": "50"}], datos={**datos, "terceros": [proveedor]}
    )
    asegurar(escenario, apoyada_en(usuario, contingente, poliza))


def _bodega(escenario: Escenario, formas: Mapping[str, Version]) -> None:
    """The fire policy's limit was cut afterwards, which leaves an underwriter a ground to decide on."""
    incendio = escenario.compartido["bodega"]
    inicio = incendio.dia(incendio.inicio)
    inciso = {**_hoja(inicio, rentas=1_320_000, conserje=120_000), "meses": 6}
    propuesta = proponer(
        formas["rentas"],
        inicio,
        [inciso],
        datos=_negocio("Locales de la bodega central", inicio, tipo_riesgo="sencillo"),
    )
    asegurar(escenario, apoyada_en(escenario["capturista"], propuesta, incendio))
    endosar(
        escenario["suscriptor"],
        incendio,
        reloj.hoy(),
        "El asegurado pide bajar el límite",
        incisos={1: {"primer_riesgo_pct": "70"}},
    )


def _historia(escenario: Escenario, formas: Mapping[str, Version]) -> None:
    """A shop whose fire policy is with another insurer."""
    tienda = cliente(escenario, "Almacenes Ejemplo, S.A.")
    for atras, marcha in ((3, [60, 90]), (2, []), (1, [40, 85]), (0, [])):
        inicio = date(escenario.hoy.year - atras, 1, 1)
        ajena = {
            "aseguradora": "Seguros Ficticios",
            "numero": f"INC-{inicio.year}",
            "inicio": inicio,
            "fin": sumar_meses(inicio, 12),
            "suma": 40 * M,
            "valor_reposicion": 44 * M,
            "prima": 200_000,
        }
        inciso = {**_hoja(inicio, ventas=90 * M, mercancia_compras=52 * M, otros_ingresos=2 * M), "meses": 12}
        datos = _negocio("Tienda del centro", inicio, tipo_riesgo="sencillo", fraccion="22-02", vinculos=[ajena])
        poliza = asegurar(escenario, proponer(formas["comercial"], inicio, [inciso], datos=datos, contratante=tienda))
        if marcha:
            dia = date(inicio.year, 5, 29)
            ajuste = {
                "siniestro_de_danos": "Seguros Ficticios, S-77",
                "fin": dia + timedelta(5),
                "tramos": _tramos(dia, 92 * M, 52 * M, marcha),
                "importe_verdadero": 40 * M,
            }
            siniestrar(
                escenario,
                poliza,
                dia,
                ajuste,
                demora=110,
                descripcion="Incendio en el cuarto eléctrico.",
                perdida_estimada=Decimal(120_000),
            )


def cargar(escenario: Escenario) -> None:
    formas = {
        forma: producto_de_muestra("beneficios", muestra(forma))
        for forma in (*FORMAS_MEXICANAS, "gastos_extraordinarios")
    }
    _historia(escenario, formas)
    cerrar_plazos_de_vencidas()
    if "fabrica" in escenario.compartido:
        _fabrica(escenario, formas)
        _bodega(escenario, formas)
    calcular_estudio(escenario["actuario"], preparar_con_el_ejemplo(escenario["actuario"], "suficiencia"), {})
