"""From a study's rates to the tables of a draft version."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from nucleo.campos import Campo, Datos, Esquema, validar
from nucleo.errores import ErrorDeNegocio
from nucleo.texto import plegar
from ramos.agricola.campos.producto import CULTIVO, DEFINICIONES, MODALIDAD, ZONA
from tarifas.contrato.estudio import Propuesta
from tarifas.contrato.tarifa import Tarifa

_DESTINO = "Dónde se aplica la tasa"
INVENTADO = "Datos inventados para este ejemplo."


def destino(*campos: Campo) -> Esquema:
    """Options that say which row of the tariff gets the rate. A study runs without them; a draft needs them."""
    return tuple(replace(campo, requerido=False, seccion=_DESTINO) for campo in campos or (ZONA, CULTIVO, MODALIDAD))


def publicar(tasa_pct: Decimal) -> Decimal:
    """Tariffs print their pure rates to two decimals."""
    return tasa_pct.quantize(Decimal("0.01"), ROUND_HALF_UP)


def _con_nombres_de(tarifa: Tarifa, fila: Datos) -> dict[str, Any]:
    """The row with its zone and crop spelt as the tariff already spells them."""
    if faltan := [clave for clave in ("zona", "cultivo", "modalidad") if clave in fila and not fila[clave]]:
        raise ErrorDeNegocio(f"Para llevar la tasa a una tarifa, repita el estudio indicando: {', '.join(faltan)}.")
    nombres = {
        clave: next(
            (una[clave] for una in tarifa.tablas[f"{clave}s"] if plegar(una[clave]) == plegar(fila[clave])), fila[clave]
        )
        for clave in ("zona", "cultivo")
    }
    return {**fila, **nombres}


def _unir(tarifa: Tarifa, tabla: str, nuevas: Sequence[Datos], sustituir: bool = True) -> list[Datos]:
    definicion = DEFINICIONES[tabla]
    filas = {tuple(fila[clave] for clave in definicion.llave): fila for fila in tarifa.tablas.get(tabla, ())}
    for nueva in nuevas:
        fila = validar(definicion.columnas, nueva)
        llave = tuple(fila[clave] for clave in definicion.llave)
        if sustituir or llave not in filas:
            filas[llave] = fila
    return list(filas.values())


def _programa_para(tarifa: Tarifa, tasas: Sequence[Datos]) -> list[Datos]:
    """A zone new to a crop starts with the terms that the crop has in another zone, for the actuary to review."""
    nuevas: list[Datos] = []
    for tasa in tasas:
        igual = {clave: tasa[clave] for clave in ("cultivo", "modalidad") if clave in tasa}
        modelos = tarifa.filas("programa", asegurable=True, **igual)
        if modelos and not tarifa.filas("programa", zona=tasa["zona"], **igual):
            nuevas += [{**fila, "zona": tasa["zona"]} for fila in modelos if fila["zona"] == modelos[0]["zona"]]
    return _unir(tarifa, "programa", nuevas)


def proponer_tasas(filas: Sequence[Datos], tabla: str = "tasas", **parametros: Any) -> Callable[[Tarifa], Propuesta]:
    def proponer(tarifa: Tarifa) -> Propuesta:
        tasas = [_con_nombres_de(tarifa, fila) for fila in filas]
        if tabla == "tasas_por_riesgo":
            for tasa in tasas:
                if tarifa.filas("tasas", zona=tasa["zona"], cultivo=tasa["cultivo"]):
                    raise ErrorDeNegocio(
                        f"Este producto cobra una sola tasa por {tasa['cultivo']} en {tasa['zona']}; "
                        "una tasa por riesgo no cambiaría su prima. Elija un producto que tarifique por riesgo."
                    )
        return Propuesta(
            parametros,
            {
                tabla: _unir(tarifa, tabla, tasas),
                "zonas": _unir(
                    tarifa, "zonas", [{"zona": tasa["zona"], "estado": tasa["zona"]} for tasa in tasas], False
                ),
                "cultivos": _unir(tarifa, "cultivos", [{"cultivo": tasa["cultivo"]} for tasa in tasas], False),
                "programa": _programa_para(tarifa, tasas),
            },
        )

    return proponer


def proponer_una_tasa(opciones: Datos, tasa_pct: Decimal) -> Callable[[Tarifa], Propuesta]:
    fila = {clave: opciones[clave] for clave in ("zona", "cultivo", "modalidad")}
    return proponer_tasas([fila | {"prima_pura_total_pct": publicar(tasa_pct)}])


def ejemplo(columnas: Esquema, filas: Callable[[], Sequence[Any]]) -> Callable[[], Sequence[Datos]]:
    """Typed sample rows, given as dicts or as tuples in column order."""
    claves = [columna.clave for columna in columnas]
    return lambda: [
        validar(columnas, fila if isinstance(fila, dict) else dict(zip(claves, fila, strict=False))) for fila in filas()
    ]
