"""The as-if study: its file, and its report of gross against net."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from nucleo.campos import Campo, Datos, Tipo
from nucleo.dinero import CERO, CIEN
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from reaseguro.calculo import ejemplo, programa
from reaseguro.calculo.pactos import Pacto
from reaseguro.calculo.simulacion import Ejercicio, simular
from tarifas.contrato.estudio import Metodo, Resultado

COLUMNAS = (
    Campo("riesgo", "Riesgo", requerido=False, alias=("id", "poliza", "numero")),
    Campo("anio", "Año", Tipo.ENTERO, requerido=False, minimo=1900, maximo=2200, alias=("ejercicio",)),
    Campo("suma_asegurada", "Suma asegurada", Tipo.DINERO, alias=("suma",)),
    Campo("pml", "Pérdida máxima", Tipo.DINERO, requerido=False, alias=("pme",)),
    Campo("prima", "Prima", Tipo.DINERO, defecto=CERO, ayuda="Si un riesgo tiene varias pérdidas, solo en una."),
    Campo("perdida", "Pérdida", Tipo.DINERO, defecto=CERO, alias=("siniestro", "siniestros", "indemnizacion")),
    Campo("fecha", "Fecha de la pérdida", Tipo.FECHA, requerido=False),
    Campo("folio", "Folio del siniestro", requerido=False, ayuda="Une las pérdidas de un mismo siniestro."),
    Campo("evento", "Evento", requerido=False),
    Campo("ramo", "Ramo", requerido=False),
    Campo("cobertura", "Cobertura", requerido=False),
    Campo("zona", "Zona", requerido=False),
)
_POR_ANIO = {
    "prima_bruta": "Prima bruta",
    "costo_de_reaseguro": "Costo del reaseguro",
    "prima_neta": "Prima neta",
    "perdida_bruta": "Siniestros brutos",
    "recuperado": "Recuperado",
    "perdida_neta": "Siniestros netos",
    "resultado_bruto": "Resultado bruto",
    "resultado_neto": "Resultado neto",
}
_EN_EL_CUADRO = [clave for clave in _POR_ANIO if clave != "prima_neta"]  # one more would not fit a page
_POR_CAPA = {
    "prima_sujeta": "Prima sujeta",
    "prima": "Prima cedida",
    "comision": "Comisión",
    "reinstalacion": "Reinstalaciones",
    "recuperado": "Recuperado",
}


def _anio(ejercicio: Ejercicio) -> dict[str, Any]:
    prima_neta, perdida_neta = ejercicio.prima - ejercicio.costo, ejercicio.perdidas - ejercicio.recuperado
    cifras = (ejercicio.prima, ejercicio.costo, prima_neta, ejercicio.perdidas, ejercicio.recuperado, perdida_neta)
    resultados = (ejercicio.prima - ejercicio.perdidas, prima_neta - perdida_neta)
    anio = ejercicio.anio if ejercicio.anio > 1 else None
    return {"anio": anio} | dict(zip(_POR_ANIO, (*cifras, *resultados), strict=True))


def _capas(ejercicios: Sequence[Ejercicio]) -> list[dict[str, Any]]:
    sumas: dict[tuple[int, str, int], dict[str, Decimal]] = defaultdict(lambda: dict.fromkeys(_POR_CAPA, CERO))
    for cedido in (cedido for ejercicio in ejercicios for cedido in ejercicio.cedidos):
        for clave in _POR_CAPA:
            sumas[cedido.pacto.id, cedido.pacto.nombre, cedido.capa][clave] += getattr(cedido, clave)
    return [
        {"contrato": nombre, "capa": capa or None, **suma}
        | {"burning_cost_pct": CIEN * suma["recuperado"] / suma["prima_sujeta"] if suma["prima_sujeta"] else None}
        for (_, nombre, capa), suma in sumas.items()
    ]


def estudiar(filas: Sequence[Datos], pactos: Sequence[Pacto], moneda: str = "") -> Resultado:
    ejercicios = simular(filas, pactos)
    anios, capas = [_anio(ejercicio) for ejercicio in ejercicios], _capas(ejercicios)
    total = {clave: sum((anio[clave] for anio in anios), CERO) for clave in _POR_ANIO}
    if not total["prima_bruta"] and not total["perdida_bruta"]:
        raise ErrorDeNegocio("No hay primas ni pérdidas que simular.")
    rotulos = [str(anio["anio"] or "Sin año") for anio in anios]
    grandes = sum(ejercicio.sin_capacidad for ejercicio in ejercicios)
    series = [
        Serie(_POR_ANIO[clave], [(rotulo, anio[clave]) for rotulo, anio in zip(rotulos, anios, strict=True)], "barras")
        for clave in ("perdida_bruta", "perdida_neta")
    ]
    informe = Informe(
        "Simulación de reaseguro",
        cifras=[
            Cifra(_POR_ANIO[clave], total[clave])
            for clave in ("perdida_bruta", "recuperado", "perdida_neta", "costo_de_reaseguro")
        ],
        bloques=[
            Grafica("Siniestros brutos y netos", series, "Año", unidad_y=Unidad.DINERO),
            Cuadro(
                "Bruto contra neto",
                [Columna("Año"), *(Columna(_POR_ANIO[clave], Unidad.DINERO) for clave in _EN_EL_CUADRO)],
                [
                    [rotulo, *(anio[clave] for clave in _EN_EL_CUADRO)]
                    for rotulo, anio in zip(rotulos, anios, strict=True)
                ],
                ["Total", *(total[clave] for clave in _EN_EL_CUADRO)],
                "Costo del reaseguro: primas cedidas y reinstalaciones, menos comisiones.",
            ),
            Cuadro(
                "Por contrato y capa",
                [
                    Columna("Contrato"),
                    Columna("Capa", Unidad.ENTERO),
                    *(Columna(titulo, Unidad.DINERO) for titulo in _POR_CAPA.values()),
                    Columna("Burning cost", Unidad.PORCENTAJE),
                ],
                [list(capa.values()) for capa in capas],
                nota="Burning cost: lo recuperado entre la prima sujeta, sin indexar.",
            ),
        ],
        avisos=[f"{grandes:,} renglones exceden la capacidad del programa; el exceso queda retenido."]
        if grandes
        else [],
        moneda=moneda,
    )
    return Resultado(informe, {**total, "anios": anios, "contratos": capas, "riesgos_sin_capacidad": grandes})


METODO = Metodo(
    clave="reaseguro",
    nombre="Simulación de reaseguro (as-if)",
    descripcion=(
        "Repite cada año de riesgos y pérdidas con un programa propuesto. Cada contrato trabaja sobre lo que dejan los "
        "anteriores; los límites anuales y las reinstalaciones empiezan de nuevo cada año."
    ),
    columnas=COLUMNAS,
    opciones=(Campo("programa", "Programa", Tipo.FILAS, columnas=programa.COLUMNAS),),
    calcular=lambda filas, opciones: estudiar(filas, programa.leer_programa(opciones["programa"])),
    ejemplo=ejemplo.cartera,
    fuente_del_ejemplo="Cartera y programa inventados.",
    opciones_del_ejemplo={"programa": ejemplo.PROGRAMA},
)
