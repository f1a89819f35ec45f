"""A tariff revision: old, indicated and selected rates, the reason for each choice and the effect on the book."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from nucleo.campos import Campo, Datos, tanto, validar
from nucleo.dinero import CERO, razon
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Grafica, Informe, Serie
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.cuotas import cambio_pct
from ramos.autos.campos.producto import dinero, entero, opcion, si_no
from ramos.autos.estudios import comun
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

CUOTAS = ("t1", "t2")
COLUMNAS = (
    opcion("cobertura", "Cobertura", opciones={clave: comun.COBERTURAS[clave] for clave in comun.CASCO}),
    entero("grupo", "Grupo", requerido=False),
    Campo("clave", "Clave", requerido=False),
    *(tanto(f"{cuota}_anterior_pct", f"{cuota.upper()} anterior") for cuota in CUOTAS),
    *(tanto(f"{cuota}_indicada_pct", f"{cuota.upper()} indicada") for cuota in CUOTAS),
    *(tanto(f"{cuota}_elegida_pct", f"{cuota.upper()} elegida", requerido=False) for cuota in CUOTAS),
    si_no("conservar", "Conservar la anterior"),
    Campo("motivo", "Motivo", requerido=False),
    dinero("prima", "Prima", requerido=False, alias=("prima devengada",)),
    dinero("v1", "Valor de nuevo medio", requerido=False, positivo=True),
    dinero("v2", "Valor comercial medio", requerido=False, positivo=True),
)


def _nombre(fila: Datos) -> str:
    return f"{fila['cobertura']} " + (f"clave {fila['clave']}" if fila["clave"] else f"grupo {fila['grupo']}")


def _elegir(fila: Datos, tope_pct: Decimal | None) -> dict[str, Any]:
    if not fila["clave"] and fila["grupo"] is None:
        raise ErrorDeNegocio("Cada renglón necesita su grupo o su clave.")
    elegida = dict(fila)
    for cuota in CUOTAS:
        anterior, indicada, dada = (fila[f"{cuota}_{cual}_pct"] for cual in ("anterior", "indicada", "elegida"))
        dada = anterior if fila["conservar"] else dada
        if dada not in (None, indicada) and not fila["motivo"]:
            raise ErrorDeNegocio(f"{_nombre(fila)}: explique en «Motivo» por qué no se toma la cuota indicada.")
        if dada is None:
            dada = comun.acotar(anterior, indicada, tope_pct)
            if dada != comun.acotar(None, indicada, None):
                elegida["motivo"] = fila["motivo"] or "Tope al cambio"
        elegida |= {f"{cuota}_elegida_pct": dada, f"{cuota}_cambio_pct": cambio_pct(anterior, dada)}
    v1, v2 = (fila["v1"], fila["v2"]) if fila["v1"] and fila["v2"] else (1, 1)
    antes, despues = (
        elegida[f"t1_{cual}_pct"] * v1 + elegida[f"t2_{cual}_pct"] * v2 for cual in ("anterior", "elegida")
    )
    return elegida | {"cambio_pct": cambio_pct(antes, despues)}


def _proponer(filas: Sequence[Datos], clase: str, tarifa: Tarifa) -> Propuesta:
    tabla = comun.tabla_de_cuotas(clase)
    grupos = {fila["grupo"]: dict(fila) for fila in tarifa.tablas.get(tabla, ())}
    claves = {fila["clave"]: dict(fila) for fila in tarifa.tablas.get("cuotas_por_clave", ())}
    for fila in filas:
        llave, destino = ("clave", claves) if fila["clave"] else ("grupo", grupos)
        cuotas = {f"{fila['cobertura'].lower()}_{cuota}_pct": fila[f"{cuota}_elegida_pct"] for cuota in CUOTAS}
        destino.setdefault(fila[llave], {llave: fila[llave]}).update(cuotas)
    return Propuesta(tablas={tabla: list(grupos.values()), "cuotas_por_clave": list(claves.values())})


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    filas = [_elegir(fila, opciones["tope_pct"]) for fila in filas]
    con_peso = [fila for fila in filas if fila["prima"] and fila["cambio_pct"] is not None]
    efecto = razon(sum((fila["prima"] * fila["cambio_pct"] for fila in con_peso), CERO), comun.sumar(con_peso, "prima"))
    partes = [(cuota, cual) for cuota in CUOTAS for cual in ("anterior", "indicada", "elegida", "cambio")]
    series = [
        Serie(cuota.upper(), [(_nombre(f), f[f"{cuota}_cambio_pct"]) for f in filas], "barras") for cuota in CUOTAS
    ]
    bloques: list[Bloque] = [
        Grafica("Cambio de cada cuota", series, eje_y="Cambio", unidad_y=Unidad.PORCENTAJE),
        Cuadro(
            "Cuotas anteriores, indicadas y elegidas",
            [
                Columna("Cuota"),
                *(Columna(f"{cuota.upper()} {cual}", Unidad.PORCENTAJE) for cuota, cual in partes),
                Columna("Motivo"),
            ],
            [
                (
                    _nombre(f),
                    *(comun.celda(f[f"{cuota}_{cual}_pct"], 2 if cual == "cambio" else 4) for cuota, cual in partes),
                    f["motivo"],
                )
                for f in filas
            ],
        ),
    ]
    cifras = [
        Cifra("Efecto en la cartera", comun.celda(efecto), Unidad.PORCENTAJE, "Ponderado por prima"),
        Cifra("Cuotas revisadas", len(filas), Unidad.ENTERO),
    ]
    informe = Informe("Revisión de cuotas", cifras, bloques, moneda="MXN")
    return Resultado(informe, {"efecto_pct": efecto, "filas": filas}, partial(_proponer, filas, opciones["clase"]))


def _ejemplo() -> list[Datos]:
    claves = ("cobertura", "grupo", "t1_anterior_pct", "t2_anterior_pct", "t1_indicada_pct", "t2_indicada_pct", "prima")
    filas = [
        ("DM", 10, "1.2134", "0.6000", "1.4817", "0.6357", 59_000_000),
        ("DM", 8, "1.5000", "0.7200", "1.5541", "0.6931", 158_000_000),
        ("DM", 17, "1.6000", "0.7000", "1.8842", "0.7355", 67_000_000),
        ("RT", 17, "0.3500", "1.7000", "0.3188", "1.5569", 47_000_000),
    ]
    return [validar(COLUMNAS, dict(zip(claves, fila, strict=True))) for fila in filas]


METODO = Metodo(
    clave="autos-revision",
    nombre="Revisión de cuotas de autos",
    descripcion=(
        "Compara T1 y T2 anteriores con las indicadas, por grupo o por clave. El actuario puede topar el cambio, "
        "elegir otra cuota o conservar la anterior, con su motivo. El cambio de cada renglón pondera T1 y T2 por los "
        "valores medios, o por igual si faltan; el efecto en la cartera pondera esos cambios por prima."
    ),
    columnas=COLUMNAS,
    calcular=calcular,
    opciones=(
        comun.TOPE,
        opcion("clase", "Las cuotas son de", opciones={c.AUTO: "Autos", "camiones": "Camiones"}, defecto=c.AUTO),
    ),
    llave=("cobertura", "grupo", "clave"),
    ejemplo=_ejemplo,
    fuente_del_ejemplo="Cuotas indicadas históricas, de 1995; las anteriores son inventadas, salvo T1 del grupo 10.",
)
