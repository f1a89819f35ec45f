"""People, documents and jobs."""

from typing import Any
from uuid import UUID

from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from rest_framework import serializers

from nucleo import models
from nucleo.api.operaciones import operacion
from nucleo.api.tipos import Forma, identificador, texto
from nucleo.models import Alcance, Usuario
from nucleo.permisos import BUSCAR_PERSONAS, ENTRAR, REGISTRAR_PERSONAS
from nucleo.selectors.personas import con_texto, personas_visibles
from nucleo.selectors.trabajos import trabajos_visibles
from nucleo.services.documentos import imprimir, puede_ver_documento
from nucleo.services.personas import DATOS_DE_CLIENTE, registrar_persona
from nucleo.views.documentos import entregar


class Nombre(Forma):
    id = identificador()
    nombre = serializers.CharField()


class Persona(Nombre):
    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {campo.clave: serializers.CharField() for campo in DATOS_DE_CLIENTE}


class PersonaNueva(Forma):
    nombre = texto()
    es_otra = serializers.BooleanField(default=False, help_text="Registrarla aunque su RFC o NIT ya exista.")

    def get_fields(self) -> dict[str, Any]:
        opcionales = {
            campo.clave: serializers.ChoiceField(list(campo.opciones), required=False)
            if campo.opciones
            else texto(required=False, help_text=campo.etiqueta)
            for campo in DATOS_DE_CLIENTE
        }
        return opcionales | super().get_fields()


class Busqueda(Forma):
    buscar = texto(required=False, help_text="Palabras del nombre, RFC, NIT o CURP.")


class Documento(Forma):
    id = identificador()
    tipo = serializers.CharField()
    titulo = serializers.CharField()
    folio = serializers.CharField()
    listo = serializers.BooleanField()
    pdf = serializers.SerializerMethodField()

    def get_pdf(self, documento: models.Documento) -> str:
        return str(self.context["request"].build_absolute_uri(reverse("api:descargar_pdf", args=[documento.token])))


class Documentos(Forma):
    documentos = Documento(many=True)


class Trabajo(Forma):
    id = identificador()
    descripcion = serializers.CharField()
    estado = serializers.CharField(help_text="pendiente, en_curso, esperando, terminado o fallido")
    porcentaje = serializers.IntegerField()
    error = serializers.CharField()
    creado = serializers.DateTimeField()
    terminado = serializers.DateTimeField(allow_null=True)


@operacion("GET personas/", Alcance.LEER_POLIZAS, BUSCAR_PERSONAS, Persona, Busqueda, paginada=True)
def listar_personas(usuario: Usuario, buscar: str = "") -> Any:
    """Busca personas"""
    return con_texto(personas_visibles(usuario), buscar)


@operacion("POST personas/", Alcance.ESCRIBIR_POLIZAS, REGISTRAR_PERSONAS, Persona, PersonaNueva, estado=201)
def crear_persona(usuario: Usuario, es_otra: bool, **datos: str) -> Any:
    """Registra a una persona"""
    return registrar_persona(usuario, datos, es_otra)


@operacion("GET personas/<uuid:id>/", Alcance.LEER_POLIZAS, BUSCAR_PERSONAS, Persona)
def ver_persona(usuario: Usuario, id: UUID) -> Any:
    """Consulta a una persona"""
    return get_object_or_404(personas_visibles(usuario), token=id)


@operacion("GET documentos/<uuid:id>/", Alcance.DOCUMENTOS, ENTRAR, Documento)
def ver_documento(usuario: Usuario, id: UUID) -> models.Documento:
    """Consulta un documento"""
    documento = get_object_or_404(models.Documento, token=id)
    if not puede_ver_documento(usuario, documento):
        raise Http404
    return documento


@operacion("GET documentos/<uuid:id>/pdf/", Alcance.DOCUMENTOS, ENTRAR, "application/pdf")
def descargar_pdf(usuario: Usuario, id: UUID) -> FileResponse:
    """Descarga el PDF
    Si sigue en la cola, se hace en ese momento."""
    archivo = imprimir(ver_documento(usuario, id)).archivo
    assert archivo is not None
    return entregar(archivo)


@operacion("GET trabajos/", Alcance.DOCUMENTOS, ENTRAR, Trabajo, paginada=True)
def listar_trabajos(usuario: Usuario) -> Any:
    """Lista los trabajos en segundo plano"""
    return trabajos_visibles(usuario)


@operacion("GET trabajos/<uuid:id>/", Alcance.DOCUMENTOS, ENTRAR, Trabajo)
def ver_trabajo(usuario: Usuario, id: UUID) -> Any:
    """Consulta el avance de un trabajo"""
    return get_object_or_404(trabajos_visibles(usuario), token=id)
