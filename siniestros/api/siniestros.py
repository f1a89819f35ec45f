"""A claim, from its aviso to its payment."""

from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from nucleo.api.operaciones import operacion
from nucleo.api.recursos import Documentos, Nombre
from nucleo.api.tipos import (
    Campo,
    Datos,
    Forma,
    Linea,
    Referencia,
    dinero,
    fecha,
    filtrar,
    identificador,
    instante,
    numero,
    texto,
)
from nucleo.errores import DatosInvalidos
from nucleo.models import Alcance, Usuario
from nucleo.selectors.documentos import documentos_de
from polizas.selectors.polizas import polizas_visibles
from siniestros import models
from siniestros.permisos import AJUSTAR, APROBAR, ASIGNAR, AVISAR, PAGAR, RESPONDER, VER, VER_EXPEDIENTE
from siniestros.selectors.caso import verificar
from siniestros.selectors.saldos import saldos_de
from siniestros.selectors.siniestros import estado_para, siniestros_visibles
from siniestros.selectors.tasacion import campos_comunes
from siniestros.services import ajustes, avisos, finiquitos, ordenes, pagos, reservas, resoluciones, tramite

LEER, ESCRIBIR = Alcance.LEER_SINIESTROS, Alcance.ESCRIBIR_SINIESTROS


class Siniestro(Forma):
    id = identificador()
    folio = serializers.CharField()
    poliza = Referencia()
    asegurado = Nombre()
    estado = serializers.SerializerMethodField()
    moneda = serializers.CharField()
    ocurrencia = serializers.DateTimeField()
    avisado = serializers.DateTimeField()
    tardio = serializers.BooleanField()
    causa = serializers.CharField()
    descripcion = serializers.CharField()

    def get_estado(self, siniestro: models.Siniestro) -> str:
        visible = estado_para(self.context["request"].user, siniestro)
        return next(estado.value for estado in models.Estado if estado.label == visible)


class Ajuste(Forma):
    id = identificador()
    estado = serializers.CharField()
    tipo = serializers.CharField()
    importe = dinero()
    memoria = Linea(many=True)


class Finiquito(Forma):
    id = identificador()
    folio = serializers.CharField()
    estado = serializers.CharField()
    importe = dinero()
    memoria = Linea(many=True)


class Orden(Forma):
    id = identificador()
    folio = serializers.CharField()
    estado = serializers.CharField()
    beneficiario = serializers.CharField()
    importe = dinero()
    pagado = dinero(allow_null=True)


class Ordenes(Forma):
    ordenes = Orden(many=True)


class Expediente(Ordenes):
    reserva = dinero()
    pagado = dinero()
    reparos = serializers.ListField(child=serializers.CharField(), help_text="Por qué no responde alguna cobertura.")
    campos_de_ajuste = Campo(many=True)
    campos_comunes = Campo(many=True)
    ajustes = Ajuste(many=True)
    finiquitos = Finiquito(many=True)


class Aviso(Forma):
    poliza = Referencia(polizas_visibles)
    incisos = serializers.ListField(child=numero(), min_length=1, max_length=1000)
    ocurrencia = instante()
    causa = texto(60, help_text="Una de las «causas» del producto.")
    descripcion = texto(5000, required=False)
    conocido = instante(required=False)
    lugar = texto(required=False)
    contacto = texto(required=False)
    perdida_estimada = dinero(required=False)


class FiltroDeSiniestros(Forma):
    poliza = Referencia(polizas_visibles, required=False)
    folio = texto(required=False)


class Asignacion(Forma):
    ajustador = serializers.EmailField(help_text="El correo de su cuenta.")
    visita = instante(required=False)


class Estimacion(Forma):
    perdida = dinero()
    motivo = texto(default="")


class AjusteNuevo(Forma):
    datos = Datos(help_text="Los «campos_de_ajuste» del expediente; lo que falte se toma de las actas.")
    comunes = Datos(required=False)


class FiniquitoNuevo(Forma):
    adeudos = serializers.DictField(child=dinero(), required=False, help_text="Lo que se debe a cada acreedor.")
    compensar = dinero(required=False)
    motivo = texto(default="", help_text="Solo para corregir otro finiquito.")


class Aceptacion(Forma):
    aceptante = texto(default="")


class PagoDeOrden(Forma):
    fecha = fecha(required=False)
    referencia = texto(default="")


class RechazoDeSiniestro(Forma):
    motivos = serializers.ListField(child=texto())
    detalle = texto(5000)


def usuario_de(correo: str, campo: str) -> Usuario:
    if encontrado := Usuario.objects.filter(email__iexact=correo, is_active=True).first():
        return encontrado
    raise DatosInvalidos({campo: "No hay una cuenta activa con ese correo."})


def _suyo(modelo: Any, usuario: Usuario, id: UUID) -> Any:
    return get_object_or_404(modelo, token=id, siniestro__in=siniestros_visibles(usuario))


@operacion("GET siniestros/", LEER, VER, Siniestro, FiltroDeSiniestros, paginada=True)
def listar_siniestros(usuario: Usuario, **filtros: Any) -> Any:
    """Lista los siniestros"""
    return filtrar(siniestros_visibles(usuario).select_related("poliza", "asegurado"), filtros)


@operacion("POST siniestros/", ESCRIBIR, AVISAR, Siniestro, Aviso, estado=201)
def avisar_siniestro(usuario: Usuario, **aviso: Any) -> Any:
    """Da aviso de un siniestro"""
    return avisos.avisar(usuario, **aviso, canal=models.Siniestro.Canal.API)


@operacion("GET siniestros/<uuid:id>/", LEER, VER, Siniestro)
def ver_siniestro(usuario: Usuario, id: UUID) -> models.Siniestro:
    """Consulta un siniestro"""
    return get_object_or_404(siniestros_visibles(usuario), token=id)


@operacion("GET siniestros/<uuid:id>/expediente/", LEER, VER_EXPEDIENTE, Expediente)
def ver_expediente(usuario: Usuario, id: UUID) -> Any:
    """Consulta su cobertura, su reserva, sus ajustes y sus pagos"""
    siniestro = ver_siniestro(usuario, id)
    verificacion, saldos = verificar(siniestro), saldos_de(siniestro)
    cubierto = bool(verificacion.responden)
    return {
        "reserva": saldos.reserva,
        "pagado": saldos.pagado,
        "reparos": verificacion.reparos,
        "campos_de_ajuste": siniestro.poliza.ramo.campos_ajuste(verificacion.caso) if cubierto else (),
        "campos_comunes": campos_comunes(siniestro, verificacion) if cubierto else (),
        "ajustes": siniestro.ajustes.all(),
        "finiquitos": siniestro.finiquitos.all(),
        "ordenes": siniestro.ordenes.all(),
    }


@operacion("GET siniestros/<uuid:id>/documentos/", Alcance.DOCUMENTOS, VER, Documentos)
def documentos_de_siniestro(usuario: Usuario, id: UUID) -> Any:
    """Lista sus documentos"""
    return {"documentos": documentos_de(usuario, ver_siniestro(usuario, id))}


@operacion("POST siniestros/<uuid:id>/asignar/", ESCRIBIR, ASIGNAR, Siniestro, Asignacion)
def asignar_ajustador(usuario: Usuario, id: UUID, ajustador: str, **resto: Any) -> Any:
    """Asigna al ajustador"""
    tramite.asignar(usuario, ver_siniestro(usuario, id), usuario_de(ajustador, "ajustador"), **resto)
    return ver_siniestro(usuario, id)


@operacion("POST siniestros/<uuid:id>/estimar/", ESCRIBIR, AJUSTAR, Expediente, Estimacion)
def estimar_siniestro(usuario: Usuario, id: UUID, **estimacion: Any) -> Any:
    """Fija la reserva a partir de la pérdida estimada"""
    reservas.estimar(usuario, ver_siniestro(usuario, id), **estimacion)
    return ver_expediente(usuario, id)


@operacion("POST siniestros/<uuid:id>/ajustes/", ESCRIBIR, AJUSTAR, Ajuste, AjusteNuevo, estado=201)
def proponer_ajuste(usuario: Usuario, id: UUID, **ajuste: Any) -> Any:
    """Calcula y propone el ajuste"""
    return ajustes.ajustar(usuario, ver_siniestro(usuario, id), **ajuste)


@operacion("POST ajustes/<uuid:id>/aprobar/", ESCRIBIR, APROBAR, Ajuste)
def aprobar_ajuste(usuario: Usuario, id: UUID) -> Any:
    """Aprueba el ajuste que propuso otra persona"""
    ajustes.aprobar_ajuste(usuario, _suyo(models.Ajuste, usuario, id))
    return _suyo(models.Ajuste, usuario, id)


@operacion("POST siniestros/<uuid:id>/finiquitos/", ESCRIBIR, APROBAR, Finiquito, FiniquitoNuevo, estado=201)
def emitir_finiquito(usuario: Usuario, id: UUID, **datos: Any) -> Any:
    """Emite el finiquito"""
    return finiquitos.emitir_finiquito(usuario, ver_siniestro(usuario, id), **datos)


@operacion("POST finiquitos/<uuid:id>/aceptar/", ESCRIBIR, RESPONDER, Finiquito, Aceptacion)
def aceptar_finiquito(usuario: Usuario, id: UUID, aceptante: str) -> Any:
    """Registra que el asegurado aceptó el finiquito"""
    finiquitos.aceptar_finiquito(usuario, _suyo(models.Finiquito, usuario, id), aceptante)
    return _suyo(models.Finiquito, usuario, id)


@operacion("POST finiquitos/<uuid:id>/ordenes/", ESCRIBIR, APROBAR, Ordenes, estado=201)
def ordenar_pago(usuario: Usuario, id: UUID) -> Any:
    """Emite una orden de pago para cada beneficiario"""
    return {"ordenes": ordenes.ordenar_pago(usuario, _suyo(models.Finiquito, usuario, id))}


@operacion("POST ordenes/<uuid:id>/pagar/", ESCRIBIR, PAGAR, Orden, PagoDeOrden)
def pagar_orden(usuario: Usuario, id: UUID, **pago: Any) -> Any:
    """Registra el pago de una orden"""
    pagos.registrar_pago(usuario, _suyo(models.OrdenDePago, usuario, id), **pago)
    return _suyo(models.OrdenDePago, usuario, id)


@operacion("POST siniestros/<uuid:id>/rechazar/", ESCRIBIR, APROBAR, Siniestro, RechazoDeSiniestro)
def rechazar_siniestro(usuario: Usuario, id: UUID, **rechazo: Any) -> Any:
    """Rechaza el siniestro y emite la carta"""
    resoluciones.rechazar(usuario, ver_siniestro(usuario, id), **rechazo)
    return ver_siniestro(usuario, id)
