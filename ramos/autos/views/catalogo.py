"""The vehicle catalogue, the price guide and the rates of a product on sale."""

from typing import Any

from django.http import Http404
from django.http.response import HttpResponseBase
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.texto import plegar
from nucleo.web.listas import Col, pagina_de_lista
from ramos.autos.calculo.comerciales import cuotas_comerciales
from ramos.autos.calculo.pasos import por_tarifa
from ramos.autos.calculo.vehiculo import nombre_de
from ramos.autos.permisos import VER_CATALOGO
from ramos.autos.ramo import AUTOS
from tarifas.contrato.tarifa import Tarifa
from tarifas.models import Version
from tarifas.permisos import EDITAR_PRODUCTOS, VER_PRODUCTOS
from tarifas.selectors.versiones import tarifa_de, versiones_en_venta

Renglones = list[dict[str, Any]]
SIN_PRODUCTO = "No hay un producto de automóviles en venta."
_SIN_PRECIO = dict.fromkeys(("modelo", "valor_nuevo", "valor_comercial", "guia", "edicion"))


@por_tarifa
def _renglones(tarifa: Tarifa) -> Renglones:
    renglones = []
    for vehiculo in sorted(tarifa.tablas["vehiculos"], key=lambda fila: plegar(nombre_de(fila))):
        nombre = nombre_de(vehiculo)
        precios = sorted(tarifa.filas("guia_de_precios", clave=vehiculo["clave"]), key=lambda fila: -fila["modelo"])
        for precio in precios or [_SIN_PRECIO]:
            texto = plegar(f"{nombre} {vehiculo['clave']} {precio['modelo'] or ''}")
            renglones.append({**vehiculo, **precio, "nombre": nombre, "texto": texto})
    return renglones


def _buscar(renglones: Renglones, texto: str) -> Renglones:
    palabras = plegar(texto).split()
    return [uno for uno in renglones if all(palabra in uno["texto"] for palabra in palabras)]


def _en_venta(ruta: str, producto: str) -> tuple[Version | None, list[Enlace]]:
    """The version of the product asked for, or of the first, and a tab for each product."""
    versiones = list(versiones_en_venta().filter(producto__ramo=AUTOS.clave).order_by("producto"))
    version = next((una for una in versiones if producto in ("", una.producto.clave)), None)
    if producto and version is None:
        raise Http404
    pestanas = [
        Enlace(una.producto.nombre, reverse(ruta, args=[una.producto.clave] if lugar else []))
        for lugar, una in enumerate(versiones)
    ]
    return version, pestanas if len(pestanas) > 1 else []


@requiere(VER_CATALOGO)
def catalogo(request: Peticion, producto: str = "") -> HttpResponseBase:
    version, pestanas = _en_venta("autos:catalogo", producto)
    editor = puede(request.user, EDITAR_PRODUCTOS)
    return pagina_de_lista(
        request,
        _renglones(tarifa_de(version)) if version else [],
        [
            Col("Vehículo", "nombre"),
            Col("Clave", "clave"),
            Col("Modelo", "modelo"),
            Col("Grupo DM", "grupo_dm"),
            Col("Grupo RT", "grupo_rt"),
            Col("Valor de nuevo", "valor_nuevo", Unidad.DINERO),
            Col("Valor comercial", "valor_comercial", Unidad.DINERO),
            Col("Guía y edición", lambda uno: uno["guia"] and f"{uno['guia']}, {uno['edicion']}"),
        ],
        titulo="Catálogo y guía de precios",
        descripcion=f"{version}. Una nueva edición se importa en una versión nueva del producto." if version else "",
        vacio=SIN_PRODUCTO,
        buscar=_buscar,
        pestanas=pestanas,
        acciones=[Enlace("Abrir el producto para importar", version.get_absolute_url())] if version and editor else [],
        plantilla="autos/tarifa.html",
        contexto={"version": version},
    )


@requiere(VER_PRODUCTOS)
def cuotas(request: Peticion, producto: str = "") -> HttpResponseBase:
    version, pestanas = _en_venta("autos:cuotas", producto)
    return pagina_de_lista(
        request,
        list(cuotas_comerciales(tarifa_de(version))) if version else [],
        [
            Col("Vehículos", "familia"),
            Col("Grupo", "grupo"),
            Col("Cobertura", "cobertura"),
            Col("T1 de riesgo", "t1", Unidad.PORCENTAJE),
            Col("T2 de riesgo", "t2", Unidad.PORCENTAJE),
            Col("T1 con alza de refacciones", "t1_con_alza", Unidad.PORCENTAJE),
            Col("T1 de tarifa", "t1_de_tarifa", Unidad.PORCENTAJE),
            Col("T2 de tarifa", "t2_de_tarifa", Unidad.PORCENTAJE),
        ],
        titulo="Cuotas por grupo",
        descripcion=f"{version}. T1 se aplica al valor de nuevo y T2 al comercial, con el deducible base."
        if version
        else "",
        vacio=SIN_PRODUCTO,
        pestanas=pestanas,
        plantilla="autos/tarifa.html",
        contexto={"version": version},
    )
