"""How solicitudes, policies and movements look in the API."""

from typing import Any

from rest_framework import serializers

from nucleo.api.recursos import Nombre
from nucleo.api.tipos import Datos, Forma, Linea, Referencia, dinero, identificador, numero, porcentaje
from nucleo.selectors.personas import personas_visibles
from polizas.entradas import IncisoPropuesto
from polizas.selectors.polizas import estado_de


def persona(**opciones: Any) -> Referencia:
    return Referencia(personas_visibles, **{"required": False} | opciones)


class IncisoNuevo(Forma):
    datos = Datos(help_text="Los «campos_de_inciso» del producto.")
    asegurado = persona(help_text="En una póliza colectiva, el titular del certificado.")
    beneficiario = persona()
    prima_pactada = dinero(required=False)

    def to_internal_value(self, data: Any) -> IncisoPropuesto:
        return IncisoPropuesto(**super().to_internal_value(data))


class Cargo(Forma):
    neta = dinero()
    recargo = dinero()
    derecho = dinero()
    iva = dinero()
    total = dinero()


class Terminos(Forma):
    producto = serializers.CharField(source="version.producto.clave")
    version = serializers.IntegerField(source="version.numero")
    procedencia = serializers.CharField(source="version.procedencia")
    moneda = serializers.CharField()
    inicio = serializers.DateTimeField()
    fin = serializers.DateTimeField()
    plan = serializers.CharField()
    datos = Datos()
    contratante = Nombre(allow_null=True)
    asegurado = Nombre(allow_null=True)
    suma_asegurada = dinero()
    prima = dinero(help_text="Neta.")


class Solicitud(Terminos):
    id = identificador()
    folio = serializers.CharField()
    estado = serializers.CharField(help_text="cotizacion, recibida, aceptada, rechazada, emitida o retirada")
    valida_hasta = serializers.DateField()
    avisos = serializers.ListField(child=serializers.CharField())
    motivos = serializers.ListField(child=serializers.CharField())
    poliza = Referencia(allow_null=True)


class Riesgo(Forma):
    descripcion = serializers.CharField()
    datos = Datos()
    asegurado = Nombre(allow_null=True)
    suma_asegurada = dinero()
    memoria = Linea(many=True)


class IncisoSolicitado(Riesgo):
    numero = numero()
    prima = dinero()


class Cobertura(Forma):
    cobertura = serializers.CharField()
    suma_asegurada = dinero()
    prima = dinero(help_text="Anual; de toda la vigencia si el producto no prorratea.")
    condiciones = serializers.CharField()


class Tramo(Riesgo):
    numero = numero(source="inciso.numero")
    desde = serializers.DateTimeField()
    hasta = serializers.DateTimeField()
    coberturas = Cobertura(many=True)


class Poliza(Terminos):
    id = identificador()
    numero = serializers.CharField()
    estado = serializers.SerializerMethodField()
    emitida = serializers.DateTimeField()
    participacion_pct = porcentaje()

    def get_estado(self, poliza: Any) -> str:
        return str(estado_de(poliza).value)


class Movimiento(Forma):
    id = identificador()
    poliza = Referencia()
    numero = serializers.IntegerField()
    folio = serializers.CharField()
    tipo = serializers.CharField()
    clase = serializers.CharField(help_text="A cobra prima, B no la mueve, D la devuelve.")
    efecto = serializers.DateTimeField()
    registrado = serializers.DateTimeField()
    motivo = serializers.CharField()
    prima = dinero()
    memoria = Linea(many=True)
