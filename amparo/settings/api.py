"""The API and its documentation. Each operation states its own key, scope and permission."""

from amparo.settings.base import env

AMPARO_API_POR_MINUTO = env.int("AMPARO_API_POR_MINUTO", 600)
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 1024 * 1024  # a collective solicitud, or an acta with its photographs

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "nucleo.api.errores.responder_error",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Amparo",
    "VERSION": "1",
    "DESCRIPTION": (
        "Un administrador crea las claves en *Administración → Claves de API*. Para probar una operación, pegue la "
        "clave en *Authorize*, abra la operación y pulse *Try it out*: actúa sobre los datos reales.\n\n"
        "Los importes viajan como texto. Los porcentajes llevan la cifra impresa: 25 es 25 %."
    ),
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"validatorUrl": None, "docExpansion": "list"},
    "POSTPROCESSING_HOOKS": [],  # choices stay inline
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}
