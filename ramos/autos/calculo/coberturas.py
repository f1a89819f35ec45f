"""Each cover's yearly premium, before the discounts that all share."""

from collections.abc import Iterator
from decimal import Decimal
from math import prod
from typing import NamedTuple

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.memoria import Linea, Memoria
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.comerciales import alza_de_refacciones
from ramos.autos.calculo.cuotas import prima_sin_recargo
from ramos.autos.calculo.descuentos import alfa_pct
from ramos.autos.calculo.estadistica import mas
from ramos.autos.calculo.pasos import UNO, Pasos, ajuste, aplicar, carga, paso, por_tarifa
from ramos.autos.calculo.vehiculo import Vehiculo, deducible
from tarifas.contrato.tarifa import Tarifa


class Base(NamedTuple):
    cobertura: str
    suma: Decimal
    importe: Decimal  # unrounded
    memoria: Memoria
    condiciones: str = ""
    fija: bool = False


def _encadenar(
    cobertura: str, suma: Decimal, inicial: Linea, pasos: Pasos, condiciones: str = "", fija: bool = False
) -> Base:
    importe = inicial.resultado or CERO
    memoria = [Linea(inicial.etiqueta, redondear(importe), Unidad.DINERO, inicial.entradas, None, inicial.fuente)]
    importe = aplicar(importe, pasos, memoria)
    return Base(cobertura, suma, importe, tuple(memoria), condiciones, fija)


def _gastos(tarifa: Tarifa, clase: str) -> Pasos:
    return carga("Gastos y utilidad", alfa_pct(tarifa, clase != c.AUTO))


def _uso(tarifa: Tarifa, clase: str, uso: str, cobertura: str) -> Pasos:
    if clase != c.AUTO:
        return ()
    fila = tarifa.fila("recargo_uso", uso=uso)
    return ajuste(f"Uso: {fila['nombre'].lower()}", fila[f"{cobertura}_pct"], "Recargos por uso")


def _de_especial(tarifa: Tarifa, especial: str, columna: str, cobertura: str) -> tuple[Decimal, Datos]:
    fila = tarifa.fila("tarifas_especiales", tarifa=especial)
    if fila[columna] is None:
        mensaje = f"La tarifa «{fila['nombre']}» no ofrece {c.BASICAS[cobertura].lower()}: elija otro paquete."
        raise DatosInvalidos({"paquete": mensaje})
    return fila[columna], fila


@por_tarifa
def _factores_de_casco(
    tarifa: Tarifa, clase: str, cual: str, elegido: str, uso: str, estado: str, alcaldia: str | None, especial: bool
) -> tuple[Pasos, str]:
    parametros, fila = tarifa.parametros, deducible(tarifa, clase, cual, elegido)
    if especial and not fila["es_base"]:
        raise DatosInvalidos({f"deducible_{cual}": "Las tarifas especiales solo admiten el deducible base."})
    final = parametros["especiales_son_finales"] if especial else clase != c.AUTO and parametros["camiones_son_finales"]
    condiciones = f"Deducible {formato.numero(fila['deducible'])} %"
    pasos = () if final else _gastos(tarifa, clase)
    pasos += ajuste(condiciones, fila["ajuste_pct"], f"Deducibles: {c.CLASES[clase].lower()}")
    pasos += _uso(tarifa, clase, uso, cual)
    if cual == c.RT:
        for zona in tarifa.filas("recargo_alcaldia", estado=estado, alcaldia=alcaldia):
            pasos += carga(f"Zona de robo: {alcaldia}", zona["recargo_pct"], "Recargos por alcaldía")
    return pasos, condiciones


@por_tarifa
def _cuotas(tarifa: Tarifa, clave: str, cual: str, grupo: int | None) -> tuple[Decimal, Decimal, str, str, str]:
    """T1 with its trend and T2 as fractions, both as printed, and where they come from."""
    vehiculo = tarifa.fila("vehiculos", clave=clave)
    auto, grupo = vehiculo["tipo"] == c.AUTO, grupo or vehiculo[f"grupo_{cual}"]
    candidatas = [(fila, f"Cuotas de la clave {clave}") for fila in tarifa.filas("cuotas_por_clave", clave=clave)]
    de = "autos" if auto else "camiones"
    candidatas += [(fila, f"Cuotas de {de}, grupo {grupo}") for fila in tarifa.filas(f"cuotas_{de}", grupo=grupo)]
    for fila, fuente in candidatas:
        t1, t2 = fila[f"{cual}_t1_pct"], fila[f"{cual}_t2_pct"]
        if t1 is not None and t2 is not None:
            alza = alza_de_refacciones(tarifa, not auto)
            impresa = formato.porcentaje(t1) + (f" × {formato.numero(alza)}" if alza != 1 else "")
            return t1 * alza / CIEN, t2 / CIEN, impresa, formato.porcentaje(t2), fuente
    if grupo is None and auto:
        raise DatosInvalidos(
            {"tarifa_especial": "Este vehículo no tiene grupo: elija su equivalente o una tarifa especial."}
        )
    if grupo is None:
        raise DatosInvalidos({"grupo": "Elija el grupo de tarifa del camión."})
    raise DatosInvalidos({"vehiculo": f"La tarifa no tiene cuotas de {c.BASICAS[cual].lower()} para el grupo {grupo}."})


def casco(tarifa: Tarifa, vehiculo: Vehiculo, inciso: Datos, cobertura: str, nuevo: Decimal, suma: Decimal) -> Base:
    """Own damage or theft. The total-loss-only form pays for T2 alone."""
    cual, especial, fija = c.RT if cobertura == c.RT else c.DM, vehiculo.especial, False
    estado, alcaldia = (inciso["estado"], inciso["alcaldia"]) if cual == c.RT else ("", None)
    pasos, condiciones = _factores_de_casco(
        tarifa, vehiculo.clase, cual, inciso[f"deducible_{cual}"], inciso["uso"], estado, alcaldia, bool(especial)
    )
    if especial:
        if cobertura == c.DM_PT:
            raise DatosInvalidos({"paquete": "Las tarifas especiales no ofrecen la forma de solo pérdida total."})
        if especial == c.TRASLADO:
            cuota, fuente, veces, fija = (
                inciso[f"traslado_{cual}_pct"],
                "Cuota manual",
                inciso["traslado_unidades"],
                True,
            )
        else:
            cuota, fila = _de_especial(tarifa, especial, f"{cual}_pct", cual)
            fuente, fija = f"Tarifa especial: {fila['nombre']}", fila["base"] == "evento"
            veces = inciso["eventos"] if fija else 1
        entradas = f"{formato.porcentaje(cuota)} × {formato.dinero(suma)}" + (f" × {veces}" if fija else "")
        inicial = Linea("Prima base", cuota * suma * veces / CIEN, entradas=entradas, fuente=fuente)
        return _encadenar(cobertura, suma, inicial, pasos, condiciones, fija)
    t1, t2, t1_impresa, t2_impresa, fuente = _cuotas(tarifa, inciso["vehiculo"], cual, inciso["grupo"])
    importe, entradas = t2 * suma, f"{t2_impresa} × ${suma:,.2f}"
    if cobertura != c.DM_PT:
        if not nuevo:
            raise DatosInvalidos({"valor_nuevo": "Falta el valor de nuevo: la guía de precios no lo trae."})
        importe, entradas = importe + t1 * nuevo, f"{t1_impresa} × ${nuevo:,.2f} + {entradas}"
    inicial = Linea("Prima de riesgo", importe, Unidad.DINERO, entradas, None, fuente)
    return _encadenar(cobertura, suma, inicial, pasos, condiciones)


def _cargas_de_riesgo(tarifa: Tarifa) -> Pasos:
    factores = [mas(tarifa.parametros[clave]) for clave in ("gasto_ajuste_pct", "reinstalacion_pct", "inflacion_pct")]
    entradas = " × ".join(formato.numero(factor, 6) for factor in factores)
    return paso("Ajuste, reinstalación e inflación", entradas, "", prod(factores, start=UNO))


def _recargo_especial(tarifa: Tarifa, especial: str | None, cobertura: str) -> Pasos:
    if especial in (None, c.TRASLADO):
        return ()
    recargo, fila = _de_especial(tarifa, especial or "", f"recargo_{cobertura}_pct", cobertura)
    return ajuste(fila["nombre"], recargo, "Tarifas especiales")


def _por_limite(filas: list[Datos], limite: Decimal, campo: str, fuente: str) -> Linea:
    for fila in filas:
        if fila["limite"] == limite:
            return Linea("Prima de riesgo", fila["prima_riesgo"], entradas=formato.dinero(limite), fuente=fuente)
    ofrecidos = ", ".join(formato.dinero(fila["limite"]) for fila in filas) or "ninguno"
    raise DatosInvalidos({campo: f"La tarifa no tiene prima para ese límite. Límites con prima: {ofrecidos}."})


def _riesgo_de_rc(tarifa: Tarifa, clase: str, grupo: int | None, limite: Decimal) -> Linea:
    if clase != c.AUTO:
        if grupo is None:
            raise DatosInvalidos({"grupo": "Elija el grupo de tarifa del camión."})
        filas = list(tarifa.filas("rc_camiones", grupo=grupo))
        return _por_limite(filas, limite, "rc_limite", f"RC de camiones, grupo {grupo}")
    if tabla := tarifa.tablas.get("rc_por_limite"):
        return _por_limite(list(tabla), limite, "rc_limite", "RC por límite")
    parametros = tarifa.parametros
    tramo, maximo = parametros["rc_tramo"], parametros["rc_limite_maximo"]
    if limite % tramo or not tramo <= limite <= maximo:
        mensaje = f"El límite va de {formato.dinero(tramo)} en {formato.dinero(tramo)}, hasta {formato.dinero(maximo)}."
        raise DatosInvalidos({"rc_limite": mensaje})
    base, incremento, tramos = parametros["rc_prima_base"], parametros["rc_incremento"], int(limite / tramo)
    entradas = f"{tramos} × {formato.dinero(incremento)} + {formato.dinero(base)}"
    return Linea("Prima sin recargo", prima_sin_recargo(base, incremento, tramos), entradas=entradas)


def nombre_de_unidad(tarifa: Tarifa) -> str:
    return "UMA" if tarifa.parametros["unidad_de_cuenta"] == "uma" else "salario mínimo"


@por_tarifa
def responsabilidad(
    tarifa: Tarifa,
    clase: str,
    grupo: int | None,
    limite: Decimal,
    elegido: str,
    uso: str,
    tipo_de_carga: str | None,
    especial: str | None,
) -> Base:
    fila = deducible(tarifa, clase, c.RC, elegido)
    dias = fila["deducible"]
    condiciones = f"Deducible {formato.numero(dias)} días de {nombre_de_unidad(tarifa)}" if dias else "Sin deducible"
    pasos = _cargas_de_riesgo(tarifa) + _gastos(tarifa, clase) + _recargo_especial(tarifa, especial, c.RC)
    pasos += ajuste(condiciones, fila["ajuste_pct"], f"Deducibles: {c.CLASES[clase].lower()}")
    pasos += _uso(tarifa, clase, uso, c.RC)
    if clase != c.AUTO:
        recargo = tarifa.fila("recargo_carga", tipo_carga=tipo_de_carga)["recargo_rc_pct"]
        pasos += ajuste(f"Carga tipo {tipo_de_carga}", recargo, "Recargos por carga")
    return _encadenar(c.RC, limite, _riesgo_de_rc(tarifa, clase, grupo, limite), pasos, condiciones)


@por_tarifa
def ocupantes(tarifa: Tarifa, clase: str, limite: Decimal, uso: str, especial: str | None) -> Base:
    inicial = Linea("Prima de riesgo", tarifa.parametros["gmo_prima_riesgo"], entradas="Por vehículo")
    if tabla := tarifa.tablas.get("gmo_por_limite"):
        inicial = _por_limite(list(tabla), limite, "gmo_limite", "Gastos médicos por límite")
    pasos = _cargas_de_riesgo(tarifa) + ajuste("Experiencia propia", tarifa.parametros["gmo_experiencia_pct"])
    pasos += _gastos(tarifa, clase) + _recargo_especial(tarifa, especial, c.GMO) + _uso(tarifa, clase, uso, c.GMO)
    return _encadenar(c.GMO, limite, inicial, pasos, "Sin deducible")


def _sobre_suma(etiqueta: str, cuota: Decimal, suma: Decimal, fuente: str = "") -> Linea:
    entradas = f"{formato.porcentaje(cuota)} × {formato.dinero(suma)}"
    return Linea(etiqueta, cuota * suma / CIEN, entradas=entradas, fuente=fuente)


def equipos(tarifa: Tarifa, vehiculo: Vehiculo, inciso: Datos) -> Iterator[Base]:
    parametros = tarifa.parametros
    condiciones = f"Deducible {formato.numero(parametros['equipo_deducible_pct'])} % del artículo"
    sumas = dict.fromkeys(c.EQUIPOS, CERO)
    for articulo in inciso["equipo"]:
        sumas[articulo["cobertura"]] += articulo["valor"]
    if suma := sumas[c.EE]:
        cuota = parametros["ee_cuota_auto_pct" if vehiculo.clase == c.AUTO else "ee_cuota_camion_pct"]
        inicial = _sobre_suma("Prima de riesgo", cuota, suma)
        yield _encadenar(c.EE, suma, inicial, _gastos(tarifa, vehiculo.clase), condiciones)
    if suma := sumas[c.ADAPTACIONES]:
        toneladas, sin_tope = inciso["toneladas"] or vehiculo.fila["toneladas"] or 0, Decimal("Infinity")
        filas = [f for f in tarifa.tablas.get("adaptaciones", ()) if toneladas <= (f["toneladas_hasta"] or sin_tope)]
        if not filas:
            raise DatosInvalidos({"equipo": "La tarifa no tiene cuota de adaptaciones para este tonelaje."})
        fila = min(filas, key=lambda una: una["toneladas_hasta"] or sin_tope)
        inicial = _sobre_suma("Prima base", fila["dm_pct"] + fila["rt_pct"], suma, f"Adaptaciones: {fila['nombre']}")
        pasos = () if parametros["especiales_son_finales"] else _gastos(tarifa, vehiculo.clase)
        yield _encadenar(c.ADAPTACIONES, suma, inicial, pasos, condiciones)


def adicional(tarifa: Tarifa, clase: str, cobertura: str, valor: Decimal) -> Base:
    """A flat premium, a rate on the vehicle's sum, or both. With no limit of its own it takes that sum."""
    filas = tarifa.filas("adicionales", cobertura=cobertura, tipo_vehiculo=clase)
    if not filas:
        nombre = tarifa.coberturas[cobertura].nombre
        raise DatosInvalidos({"adicionales": f"«{nombre}» no se ofrece para {c.CLASES[clase].lower()}."})
    fila, fuente = filas[0], "Coberturas adicionales"
    inicial = Linea("Prima base", fila["prima"] or CERO, fuente=fuente)
    if fila["cuota_pct"]:
        variable = _sobre_suma("Prima base", fila["cuota_pct"], valor, fuente)
        fija = f" + {formato.dinero(fila['prima'])}" if fila["prima"] else ""
        importe = (variable.resultado or CERO) + (fila["prima"] or CERO)
        inicial = variable._replace(resultado=importe, entradas=variable.entradas + fija)
    return _encadenar(cobertura, fila["suma"] or valor, inicial, ())
