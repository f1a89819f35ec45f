"""The products on sale, and the data that each asks for."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from nucleo.api.operaciones import operacion
from nucleo.api.tipos import Campo, Forma
from nucleo.campos import de_json
from nucleo.models import Alcance, Usuario
from nucleo.permisos import PERSONAL, Rol, permiso
from tarifas.selectors.versiones import tarifa_de, versiones_en_venta

VER_CATALOGO = permiso("tarifas.ver_catalogo", "consultar los productos en venta", PERSONAL | {Rol.AGENTE})


class Producto(Forma):
    clave = serializers.CharField(source="producto.clave")
    nombre = serializers.CharField(source="producto.nombre")
    ramo = serializers.CharField(source="producto.ramo")
    pais = serializers.CharField(source="producto.pais")
    moneda = serializers.CharField(source="producto.moneda")
    version = serializers.IntegerField(source="numero")
    procedencia = serializers.CharField(help_text="De las cifras de su tarifa: propia, historica o inventada.")


class Ficha(Forma):
    producto = Producto()
    planes = serializers.DictField(child=serializers.CharField())
    causas = serializers.DictField(child=serializers.CharField(), help_text="De siniestro.")
    campos_de_poliza = Campo(many=True)
    campos_de_inciso = Campo(many=True, help_text="Con los datos de la póliza en sus valores por omisión.")
    actas = serializers.DictField(child=Campo(many=True), help_text="Los campos de cada tipo de acta.")


@operacion("GET productos/", Alcance.LEER_POLIZAS, VER_CATALOGO, Producto, paginada=True)
def listar_productos(usuario: Usuario) -> Any:
    """Lista los productos en venta hoy"""
    return versiones_en_venta().select_related("producto")


@operacion("GET productos/<slug:clave>/", Alcance.LEER_POLIZAS, VER_CATALOGO, Ficha)
def ver_producto(usuario: Usuario, clave: str) -> Any:
    """Describe los datos que pide un producto"""
    version = get_object_or_404(versiones_en_venta(), producto__clave=clave)
    ramo, tarifa = version.ramo, tarifa_de(version)
    de_poliza = ramo.campos_poliza(tarifa)
    return {
        "producto": version,
        "planes": {plan["clave"]: plan["nombre"] for plan in tarifa.tablas["planes_de_pago"]},
        "causas": ramo.causas(tarifa),
        "campos_de_poliza": de_poliza,
        "campos_de_inciso": ramo.campos_inciso(tarifa, de_json(de_poliza, {})),
        "actas": {acta.clave: acta.campos for acta in ramo.actas(tarifa)},
    }
