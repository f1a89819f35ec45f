"""The terms that people type for a contract, on screen or in a programme file, and the Pacto they describe."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import Any

from nucleo.campos import Campo, Datos, Tipo, tanto
from nucleo.dinero import CERO, CIEN
from nucleo.errores import DatosInvalidos
from nucleo.texto import plegar
from reaseguro.calculo.pactos import PROPORCIONALES, Alcance, Capa, Comision, Forma, Pacto, Precio, StopLoss


def _dinero(clave: str, etiqueta: str, **resto: Any) -> Campo:
    return Campo(clave, etiqueta, Tipo.DINERO, **resto)


PRECIO = (
    _dinero("prima_deposito", "Prima de depósito", defecto=CERO),
    _dinero("prima_minima", "Prima mínima", defecto=CERO),
    tanto("tasa_pct", "Tasa de ajuste", defecto=CERO),
)
CAPA = (
    _dinero("prioridad", "Prioridad"),
    _dinero("limite", "Límite", positivo=True),
    *PRECIO,
    Campo("reinstalaciones", "Reinstalaciones", Tipo.ENTERO, requerido=False, maximo=99, ayuda="Vacío: sin límite."),
    tanto("reinstalacion_pct", "Costo de reinstalar", maximo=500, defecto=CIEN),
    _dinero("deducible_agregado", "Deducible agregado anual", defecto=CERO),
    _dinero("limite_agregado", "Límite agregado anual", requerido=False, positivo=True),
)
_CAPAS = Campo("capas", "Capas", Tipo.FILAS, columnas=CAPA, ayuda="Importes al 100 % del contrato.")
_COMISION = tanto("comision_pct", "Comisión", defecto=CERO)
_AJUSTABLE: dict[str, Any] = {"seccion": "Comisión escalonada y participación en utilidades", "plegado": True}
_COMISIONES = (
    replace(_COMISION, ayuda="Si hay escala, esta es la provisional."),
    Campo(
        "escala",
        "Escala de comisión",
        Tipo.FILAS,
        requerido=False,
        columnas=(tanto("siniestralidad_pct", "Siniestralidad", maximo=1000), tanto("comision_pct", "Comisión")),
        ayuda="Entre dos renglones se interpola; fuera de ellos rige el extremo.",
        **_AJUSTABLE,
    ),
    tanto("utilidad_pct", "Participación en utilidades", defecto=CERO, **_AJUSTABLE),
    tanto("gastos_pct", "Gastos del reasegurador", defecto=CERO, **_AJUSTABLE),
)
TERMINOS: dict[Forma, Sequence[Campo]] = {
    Forma.FACULTATIVO: (_dinero("suma_cedida", "Suma asegurada cedida", positivo=True), _COMISION),
    Forma.CUOTA_PARTE: (
        tanto("cesion_pct", "Cesión", positivo=True),
        _dinero("limite", "Límite por riesgo", requerido=False, positivo=True, ayuda="Al 100 %. Vacío: sin límite."),
        *_COMISIONES,
    ),
    Forma.EXCEDENTE: (
        _dinero("retencion", "Retención (un pleno)", positivo=True),
        Campo("plenos", "Plenos", Tipo.DECIMAL, positivo=True, maximo=1000),
        Campo("sobre_pml", "Mide el riesgo por su pérdida máxima y no por su suma asegurada", Tipo.BOOLEANO),
        *_COMISIONES,
    ),
    Forma.XL_RIESGO: (_CAPAS,),
    Forma.XL_EVENTO: (
        Campo("horas", "Cláusula de horas", Tipo.ENTERO, defecto=72, positivo=True, maximo=8784, unidad="h"),
        _CAPAS,
    ),
    Forma.STOP_LOSS: (
        tanto("prioridad_pct", "Prioridad, sobre la prima", maximo=1000),
        tanto("limite_pct", "Límite, en puntos de prima", maximo=1000, positivo=True),
        _dinero("limite", "Límite en dinero", requerido=False, positivo=True, ayuda="Rige el menor de los dos."),
        *PRECIO,
    ),
}


def alcance(ramos: Iterable[str], coberturas: Iterable[str], zonas: Iterable[str]) -> Alcance:
    return Alcance(*(frozenset(plegar(uno) for uno in lista if uno.strip()) for lista in (ramos, coberturas, zonas)))


def _precio(datos: Datos) -> Precio:
    return Precio(datos["prima_deposito"], datos["prima_minima"], datos["tasa_pct"] / CIEN)


def _capas(filas: Sequence[Datos]) -> tuple[Capa, ...]:
    capas = tuple(
        Capa(
            fila["prioridad"],
            fila["limite"],
            _precio(fila),
            fila["reinstalaciones"],
            fila["reinstalacion_pct"] / CIEN,
            fila["deducible_agregado"],
            fila["limite_agregado"],
        )
        for fila in filas
    )
    for indice, (abajo, arriba) in enumerate(pairwise(capas), 1):
        if arriba.prioridad < abajo.prioridad + abajo.limite:
            raise DatosInvalidos({f"capas.{indice}.prioridad": f"La capa {indice + 1} empieza dentro de la anterior."})
    return capas


def _comision(datos: Datos) -> Comision:
    escala = sorted(
        (fila["siniestralidad_pct"] / CIEN, fila["comision_pct"] / CIEN) for fila in datos.get("escala", ())
    )
    if len({siniestralidad for siniestralidad, _ in escala}) < len(escala):
        raise DatosInvalidos({"escala": "La escala repite una siniestralidad."})
    return Comision(
        datos["comision_pct"] / CIEN,
        tuple(escala),
        datos.get("utilidad_pct", CERO) / CIEN,
        datos.get("gastos_pct", CERO) / CIEN,
    )


def armar_pacto(forma: Forma, datos: Datos, **generales: Any) -> Pacto:
    """``datos`` has been validated against the form's TERMINOS; ``generales`` are Pacto's common fields."""
    propios: dict[str, Any] = {"comision": _comision(datos)} if forma in PROPORCIONALES else {}
    if forma is Forma.FACULTATIVO:
        propios["suma_cedida"] = datos["suma_cedida"]
    elif forma is Forma.CUOTA_PARTE:
        propios |= {"cesion": datos["cesion_pct"] / CIEN, "limite": datos["limite"]}
    elif forma is Forma.EXCEDENTE:
        propios |= {clave: datos[clave] for clave in ("retencion", "plenos", "sobre_pml")}
    elif forma is Forma.STOP_LOSS:
        prioridad: Decimal = datos["prioridad_pct"] / CIEN
        propios["stop_loss"] = StopLoss(prioridad, datos["limite_pct"] / CIEN, datos["limite"], _precio(datos))
    else:
        propios |= {"capas": _capas(datos["capas"]), "horas": datos.get("horas", 72)}
    return Pacto(forma=forma, **propios, **generales)
