"""Who is calling, and how often. The API takes keys only, never the browser's session."""

from typing import Any

from django.conf import settings
from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from nucleo.models import ClaveDeApi, Usuario
from nucleo.services.claves import contar_uso, huella_de


class PorClave(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[Usuario, ClaveDeApi]:
        esquema, _, secreto = request.headers.get("Authorization", "").partition(" ")
        clave = ClaveDeApi.objects.select_related("usuario").filter(huella=huella_de(secreto.strip())).first()
        if esquema.lower() != "bearer" or clave is None or not clave.activa:
            raise AuthenticationFailed("Envíe una clave vigente en la cabecera «Authorization: Bearer …».")
        return clave.usuario, clave

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class PorClaveEnElEsquema(OpenApiAuthenticationExtension):
    target_class = PorClave
    name = "clave"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class PorMinuto(BaseThrottle):
    def allow_request(self, request: Any, view: Any) -> bool:
        return contar_uso(request.auth, settings.AMPARO_API_POR_MINUTO)

    def wait(self) -> int:
        return 60 - timezone.now().second
