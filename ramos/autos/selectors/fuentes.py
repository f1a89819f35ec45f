"""The system's own experience as the rows that each study takes."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from math import ceil
from typing import Any
from uuid import UUID

from nucleo import reloj
from nucleo.campos import Datos, Esquema, validar
from nucleo.dinero import CERO, redondear
from nucleo.errores import DatosInvalidos
from nucleo.fechas import sumar_meses
from nucleo.models import Usuario
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.estadistica import DIAS_DEL_ANIO, dias_en_riesgo, unidades_expuestas
from ramos.autos.calculo.vehiculo import anios_cumplidos, de_la_guia, deducible, del_catalogo
from ramos.autos.campos.producto import fecha, opcion
from ramos.autos.estudios import comun, cuotas
from ramos.autos.ramo import AUTOS
from ramos.autos.selectors.experiencia import Amparo, Vehiculo, vehiculos
from ramos.autos.selectors.polizas import polizas_de_autos
from tarifas.models import Producto
from tarifas.selectors.versiones import tarifa_de, version_vigente

Renglon = dict[str, Any]
ANIOS_PROPUESTOS = 3
TRAMO_DE_RC = 100_000
_ESTUDIADAS = {c.DM: c.DM, c.RT: c.RT, c.RC: c.RC, c.RC_OBLIGATORIA: c.RC, c.GMO: c.GMO}
_CLASES = {nombre: clave for clave, nombre in c.CLASES.items()}
_CORTES = ("cobertura", "grupo", "tipo_vehiculo", "clave", "marca", "estado", "deducible", "otro_deducible", "limite")


def _productos() -> dict[str, str]:
    return dict(Producto.objects.filter(ramo=AUTOS.clave).order_by("pk").values_list("clave", "nombre"))


def filtros() -> Esquema:
    productos, hoy = _productos(), reloj.hoy()
    return (
        opcion("producto", "Producto", opciones=productos, defecto=next(iter(productos), None)),
        fecha("desde", "Desde", defecto=date(hoy.year - ANIOS_PROPUESTOS, 1, 1)),
        fecha("hasta", "Hasta", defecto=hoy),
    )


def _periodo(elegidos: Datos) -> tuple[date, date]:
    if elegidos["hasta"] < elegidos["desde"]:
        raise DatosInvalidos({"hasta": "El periodo no puede terminar antes de empezar."})
    return elegidos["desde"], min(elegidos["hasta"], reloj.hoy()) + timedelta(days=1)


def _vehiculos(usuario: Usuario, elegidos: Datos, *modalidades: str) -> Iterator[Vehiculo]:
    """Declaration policies have no vehicles to count, and special tariffs are outside the rates under study."""
    polizas = polizas_de_autos(usuario, *modalidades).filter(version__producto__clave=elegidos["producto"])
    for vehiculo in vehiculos(polizas, *_periodo(elegidos)):
        datos, antiguo_desde = vehiculo.datos, vehiculo.tarifa.parametros["antiguo_desde"]
        antiguo = _CLASES[vehiculo.clase] == c.AUTO and vehiculo.desde.year - datos["modelo"] >= antiguo_desde
        if not (datos["tarifa_especial"] or antiguo or datos["tipo_de_placas"] == "demostradoras"):
            yield vehiculo


def _cortes(vehiculo: Vehiculo, amparo: Amparo) -> tuple[Any, ...]:
    """In the order of _CORTES."""
    cobertura, datos, clase = _ESTUDIADAS[amparo.cobertura], vehiculo.datos, _CLASES[vehiculo.clase]
    ficha = del_catalogo(vehiculo.tarifa, datos["vehiculo"])[0]
    elegido = (
        None if cobertura == c.GMO else deducible(vehiculo.tarifa, clase, cobertura, datos[f"deducible_{cobertura}"])
    )
    return (
        cobertura.upper(),
        datos["grupo"] or ficha.get(f"grupo_{cobertura}") or ficha["grupo_dm"],
        clase,
        datos["vehiculo"],
        ficha["marca"],
        datos["estado"],
        elegido["deducible"] if elegido else None,
        bool(elegido and not elegido["es_base"]),
        None if cobertura in c.CASCO else amparo.suma,
    )


def _valor_de_nuevo(vehiculo: Vehiculo) -> Decimal:
    datos = vehiculo.datos
    guia = de_la_guia(vehiculo.tarifa, datos["vehiculo"], datos["modelo"])
    return Decimal(datos["valor_nuevo"] or (guia.nuevo if guia else 0))


def _renglon(llave: tuple[Any, ...], sumas: dict[str, Decimal]) -> Renglon:
    renglon = dict(zip(("anio", *_CORTES), llave, strict=True))
    dias, casco = sumas["dias"], renglon["cobertura"] in comun.CASCO
    return renglon | {
        "unidades_expuestas": round(unidades_expuestas(int(dias)), 6),
        "prima_devengada": redondear(sumas["prima"]),
        "num_siniestros": int(sumas["numero"]),
        "monto_siniestros": max(sumas["monto"], CERO),
        "monto_perdida_total": max(sumas["total"], CERO) if casco else None,
        **{valor: redondear(sumas[valor] / dias) if dias and sumas[valor] else None for valor in ("v1", "v2")},
    }


def de_experiencia(usuario: Usuario, elegidos: Datos) -> list[Renglon]:
    """One row for each accident year, cover, catalogue key, state, deductible and limit."""
    desde, hasta = _periodo(elegidos)
    celdas: dict[tuple[Any, ...], dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for vehiculo in _vehiculos(usuario, elegidos, c.INDIVIDUAL, c.FLOTILLA):
        dias_del_anio, v1 = (sumar_meses(vehiculo.desde, 12) - vehiculo.desde).days, _valor_de_nuevo(vehiculo)
        for amparo in vehiculo.amparos:
            if amparo.cobertura not in _ESTUDIADAS:
                continue
            cortes, inicio, fin = _cortes(vehiculo, amparo), max(desde, vehiculo.desde), min(hasta, amparo.hasta)
            for anio in range(inicio.year, fin.year + 1):
                if dias := dias_en_riesgo(inicio, fin, date(anio, 1, 1), date(anio + 1, 1, 1)):
                    sumas = celdas[anio, *cortes]
                    sumas["dias"] += dias
                    sumas["prima"] += amparo.prima * dias / dias_del_anio
                    if amparo.cobertura in c.CASCO:
                        sumas["v1"] += v1 * dias
                        sumas["v2"] += amparo.suma * dias
            for costo in vehiculo.costos:
                if costo.cobertura == amparo.cobertura:
                    sumas = celdas[costo.dia.year, *cortes]
                    sumas["numero"] += 1
                    sumas["monto"] += costo.monto
                    sumas["total"] += costo.monto if costo.total else 0
    return [_renglon(llave, sumas) for llave, sumas in celdas.items()]


def de_bandas_de_rc(usuario: Usuario, elegidos: Datos) -> list[Renglon]:
    """Cars' claims by their size. Every car is exposed to the first band, which therefore holds the exposure."""
    desde, hasta = _periodo(elegidos)
    dias, prima = 0, CERO
    montos: dict[int, list[Decimal]] = {TRAMO_DE_RC: []}
    for vehiculo in _vehiculos(usuario, elegidos, c.INDIVIDUAL, c.FLOTILLA):
        for amparo in vehiculo.amparos:
            if amparo.cobertura in c.RESPONSABILIDAD and _CLASES[vehiculo.clase] == c.AUTO:
                suyos = dias_en_riesgo(vehiculo.desde, amparo.hasta, desde, hasta)
                dias, prima = dias + suyos, prima + amparo.prima * suyos / DIAS_DEL_ANIO
                for costo in vehiculo.costos:
                    if costo.cobertura == amparo.cobertura and costo.monto > 0:
                        montos.setdefault(ceil(costo.monto / TRAMO_DE_RC) * TRAMO_DE_RC, []).append(costo.monto)
    return [
        {
            "hasta": banda,
            "unidades_expuestas": round(unidades_expuestas(dias), 6) if banda == TRAMO_DE_RC else 0,
            "prima_devengada": redondear(prima) if banda == TRAMO_DE_RC else 0,
            "num_siniestros": len(suyos),
            "monto_siniestros": sum(suyos, CERO),
        }
        for banda, suyos in sorted(montos.items())
        if dias
    ]


def de_revision(usuario: Usuario, elegidos: Datos) -> list[Renglon]:
    """Cars' rates on sale today against those that the two-rate method indicates."""
    tarifa = tarifa_de(version_vigente(Producto.objects.get(clave=elegidos["producto"])))
    filas = [validar(comun.COLUMNAS, fila) for fila in de_experiencia(usuario, elegidos)]
    if not filas:
        return []
    cargas = {campo.clave: tarifa.parametros[campo.clave] for campo in comun.CARGAS}
    return [
        {
            "cobertura": grupo["cobertura"],
            "grupo": grupo["grupo"],
            "prima": grupo["prima_devengada"],
            **{valor: redondear(grupo[valor]) for valor in ("v1", "v2")},
            **{f"{t}_anterior_pct": actual[f"{grupo['cobertura'].lower()}_{t}_pct"] or CERO for t in ("t1", "t2")},
            **{f"{t}_indicada_pct": min(round(grupo[f"{t}_pct"], 4), 100) for t in ("t1", "t2")},
        }
        for grupo in cuotas.indicadas(filas, validar(cuotas.METODO.opciones, cargas))[0]
        for actual in tarifa.filas("cuotas_autos", grupo=grupo["grupo"])
    ]


def de_conductores(usuario: Usuario, elegidos: Datos) -> list[Renglon]:
    """One row for each insured car whose driver's age is known, as it was first insured, on own damage alone."""
    desde, hasta = _periodo(elegidos)
    renglones: dict[UUID, Renglon] = {}
    for vehiculo in sorted(_vehiculos(usuario, elegidos, c.INDIVIDUAL), key=lambda uno: uno.desde):
        datos, amparo = vehiculo.datos, next((uno for uno in vehiculo.amparos if uno.cobertura == c.DM), None)
        dias = dias_en_riesgo(vehiculo.desde, amparo.hasta, desde, hasta) if amparo else 0
        if not (amparo and dias and datos["nacimiento"]):
            continue
        renglon = renglones.setdefault(
            vehiculo.identidad,
            {
                "edad": anios_cumplidos(date.fromisoformat(datos["nacimiento"]), max(desde, vehiculo.desde)),
                "segmento": "con garaje" if datos["garaje_casa"] else "sin garaje",
                "vehiculo": amparo.suma,
                "pericia": datos["anios_sin_siniestro"],
                "mantenimiento": datos["mantenimiento"],
                "zona": vehiculo.tarifa.fila("zonas", estado=datos["estado"])["descuento_pct"],
            }
            | dict.fromkeys(("unidades_expuestas", "prima_devengada", "num_siniestros", "monto_siniestros"), CERO),
        )
        montos = [max(costo.monto, CERO) for costo in vehiculo.costos if costo.cobertura == c.DM]
        renglon["unidades_expuestas"] += round(unidades_expuestas(dias), 6)
        renglon["prima_devengada"] += redondear(amparo.prima * dias / DIAS_DEL_ANIO)
        renglon["num_siniestros"] += len(montos)
        renglon["monto_siniestros"] += sum(montos)
    return list(renglones.values())
