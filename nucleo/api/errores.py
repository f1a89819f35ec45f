"""One shape for every refusal."""

import logging
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import Http404, HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from nucleo.acceso import publica
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.services.archivos import AlmacenNoDisponible
from nucleo.services.transacciones import RequiereAprobacion

registro = logging.getLogger(__name__)

ESTADOS = (400, 401, 403, 404, 409, 413, 415, 422, 429, 503)
NO_EXISTE = "No existe, o usted no puede verlo."
_DE_DRF = {401: "sin_clave", 404: "no_existe", 429: "demasiadas_peticiones"}
_PROPIOS: tuple[tuple[type[Exception], int, str], ...] = (
    (RequiereAprobacion, 409, "requiere_aprobacion"),
    (Conflicto, 409, "conflicto"),
    (DatosInvalidos, 400, "datos_invalidos"),
    (ErrorDeNegocio, 422, "rechazado"),
    (SinPermiso, 403, "sin_permiso"),
)


class Error(serializers.Serializer[Any]):
    codigo = serializers.CharField()
    mensaje = serializers.CharField()
    errores = serializers.DictField(child=serializers.CharField(), help_text="Un mensaje por cada dato que falla.")


def _cuerpo(codigo: str, mensaje: str, errores: Any = ()) -> dict[str, Any]:
    def legible(texto: str) -> str:
        return texto.encode(errors="replace").decode()  # a message may quote half a surrogate pair

    return {
        "codigo": codigo,
        "mensaje": legible(mensaje),
        "errores": {legible(k): legible(v) for k, v in dict(errores).items()},
    }


def _aplanar(detalle: Any, ruta: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    if isinstance(detalle, str):
        yield ".".join(ruta), detalle
        return
    for clave, hijo in detalle.items() if isinstance(detalle, dict) else enumerate(detalle):
        sin_nombre = clave == "non_field_errors" or (isinstance(detalle, list) and isinstance(hijo, str))
        yield from _aplanar(hijo, ruta if sin_nombre else (*ruta, str(clave)))


def responder_error(error: Exception, contexto: dict[str, Any]) -> Response | None:
    if isinstance(error, ValidationError):
        return Response(_cuerpo("datos_invalidos", "Revise los datos.", _aplanar(error.detail)), 400)
    if isinstance(error, Http404):
        return Response(_cuerpo("no_existe", NO_EXISTE), 404)
    if isinstance(error, RequestDataTooBig):
        return Response(_cuerpo("peticion_invalida", "La petición es demasiado grande."), 413)
    if isinstance(error, AlmacenNoDisponible):
        registro.error("The storage failed: %s", error)
        return Response(_cuerpo("no_disponible", "El almacén de archivos no responde. Inténtelo de nuevo."), 503)
    for clase, estado, codigo in _PROPIOS:
        if isinstance(error, clase):
            return Response(
                _cuerpo(codigo, str(error), error.errores if isinstance(error, DatosInvalidos) else ()), estado
            )
    if respuesta := exception_handler(error, contexto):
        respuesta.data = _cuerpo(_DE_DRF.get(respuesta.status_code, "peticion_invalida"), str(error))
    return respuesta


@publica
@csrf_exempt
def ruta_desconocida(request: HttpRequest) -> JsonResponse:
    return JsonResponse(_cuerpo("no_existe", NO_EXISTE), status=404)
