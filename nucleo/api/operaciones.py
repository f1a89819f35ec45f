"""Declaring an API operation. Keys, scopes, permissions, paging, idempotency and the schema follow from it."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.http.response import HttpResponseBase
from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ParseError
from rest_framework.pagination import CursorPagination
from rest_framework.parsers import JSONParser
from rest_framework.renderers import JSONRenderer
from rest_framework.response import Response
from rest_framework.serializers import Serializer
from rest_framework.views import APIView

from nucleo.acceso import requiere
from nucleo.api.errores import ESTADOS, Error
from nucleo.api.seguridad import PorClave, PorMinuto
from nucleo.errores import DatosInvalidos, SinPermiso
from nucleo.models import Alcance
from nucleo.permisos import Permiso, exigir
from nucleo.services.transacciones import transaccion, una_vez

IDEMPOTENCIA = "Idempotency-Key"
Forma = type[Serializer[Any]]


@dataclass(frozen=True)
class Operacion:
    metodo: str
    ruta: str
    alcance: Alcance
    permiso: Permiso
    funcion: Callable[..., Any]
    entrada: Forma | None
    salida: Forma | str
    estado: int
    paginada: bool


OPERACIONES: list[Operacion] = []


def operacion(
    peticion: str,
    alcance: Alcance,
    permiso: Permiso,
    salida: Forma | str,
    entrada: Forma | None = None,
    *,
    estado: int = 200,
    paginada: bool = False,
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Publish ``funcion(usuario, **route arguments, **validated input)`` as, say, ``"POST polizas/<uuid:id>/"``.

    ``entrada`` reads the query string of a GET and the body of a POST. ``salida`` draws what the function returns, or
    is the media type of the response that it returns. Its docstring is the operation's description.
    """

    def publicar(funcion: Callable[..., Any]) -> Callable[..., Any]:
        metodo, ruta = peticion.split()
        OPERACIONES.append(Operacion(metodo, ruta, alcance, permiso, funcion, entrada, salida, estado, paginada))
        return funcion

    return publicar


class _JsonExacto(JSONParser):
    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        """A number with decimals never passes through a float."""
        cuerpo = parser_context["request"].body
        try:
            return json.loads(cuerpo, parse_float=Decimal, parse_constant=str)
        except (ValueError, ArithmeticError, RecursionError) as error:
            raise ParseError("El cuerpo de la petición no es JSON válido.") from error


class _Json(JSONRenderer):
    ensure_ascii = True


class _Paginas(CursorPagination):
    ordering = "pk"
    page_size, page_size_query_param, max_page_size = 50, "por_pagina", 500
    cursor_query_description = "La posición que da el enlace «next» o «previous»."
    page_size_query_description = "Hasta 500."

    def decode_cursor(self, request: Any) -> Any:
        cursor = super().decode_cursor(request)
        posicion: Any = cursor.position if cursor else None  # text, though the stubs say int
        if posicion is not None and not (posicion.isascii() and posicion.isdigit() and len(posicion) < 19):
            raise DatosInvalidos({"cursor": "El cursor no es válido."})
        return cursor


class _Vista(APIView):
    authentication_classes = [PorClave]
    throttle_classes = [PorMinuto]
    permission_classes = ()  # each operation checks its own
    parser_classes = [_JsonExacto]
    renderer_classes = [_Json]
    pagination_class = _Paginas

    def perform_content_negotiation(self, request: Any, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)


def _atender(una: Operacion, request: Any, de_la_ruta: Mapping[str, Any]) -> HttpResponseBase:
    usuario, contexto = request.user, {"request": request}
    if una.alcance not in request.auth.alcances:
        raise SinPermiso(f"Esta clave no tiene el alcance «{una.alcance}».")
    exigir(usuario, una.permiso)
    cuerpo = request.body  # read before the parser, which reads it from here

    def llamar() -> Any:
        if una.entrada is None:
            return una.funcion(usuario, **de_la_ruta)
        entrada = una.entrada(data=request.query_params if una.metodo == "GET" else request.data, context=contexto)
        entrada.is_valid(raise_exception=True)
        return una.funcion(usuario, **de_la_ruta, **entrada.validated_data)

    if isinstance(salida := una.salida, str):
        return llamar()
    if una.paginada:
        paginas = _Paginas()
        return paginas.get_paginated_response(
            salida(paginas.paginate_queryset(llamar(), request), many=True, context=contexto).data
        )

    def responder() -> Any:
        return json.loads(_Json().render(salida(llamar(), context=contexto).data))

    if una.metodo == "GET" or (una.estado == 200 and una.alcance.endswith(":leer")):
        return Response(responder())
    if clave := request.headers.get(IDEMPOTENCIA):
        if len(clave) > 200 or not clave.isprintable():
            raise DatosInvalidos({IDEMPOTENCIA: "La clave de idempotencia lleva hasta 200 caracteres."})
        huella = hashlib.sha256(request.path.encode() + b"\n" + cuerpo).hexdigest()
        return Response(una_vez(usuario, f"api:{clave}", responder, huella), una.estado)
    with transaccion():
        return Response(responder(), una.estado)


def _metodo(una: Operacion) -> Callable[..., HttpResponseBase]:
    def metodo(self: APIView, request: Any, **de_la_ruta: Any) -> HttpResponseBase:
        return _atender(una, request, de_la_ruta)

    respuestas: dict[Any, Any] = dict.fromkeys(ESTADOS, Error)
    if isinstance(una.salida, str):
        respuestas[200, una.salida] = OpenApiTypes.BINARY
    else:
        respuestas[una.estado] = una.salida(many=una.paginada)
    repetible = OpenApiParameter(IDEMPOTENCIA, str, "header", description="Repetirla devuelve la primera respuesta.")
    resumen, _, resto = (una.funcion.__doc__ or "").partition("\n")
    return extend_schema(
        operation_id=una.funcion.__name__,
        summary=resumen,
        description=f"{' '.join(resto.split())}\n\nAlcance: `{una.alcance}`.".strip(),
        tags=[una.ruta.partition("/")[0]],
        parameters=[repetible] if una.metodo == "POST" else [una.entrada] if una.entrada else [],
        request=una.entrada if una.metodo == "POST" else None,
        responses=respuestas,
    )(metodo)


def rutas() -> list[URLPattern]:
    por_ruta: dict[str, list[Operacion]] = defaultdict(list)
    for una in OPERACIONES:
        por_ruta[una.ruta].append(una)
    patrones = []
    for ruta, suyas in por_ruta.items():
        vista: Any = type("Vista", (_Vista,), {una.metodo.lower(): _metodo(una) for una in suyas})
        patrones.append(path(ruta, requiere("propia")(vista.as_view()), name=suyas[0].funcion.__name__))
    return patrones
