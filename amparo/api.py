"""The API's routes: every app's operations, and their documentation."""

from csp.decorators import csp_update
from django.urls import path, re_path
from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView

from nucleo.acceso import publica
from nucleo.api.errores import ruta_desconocida
from nucleo.api.operaciones import rutas
from nucleo.descubrimiento import apps_propias, modulos

for app in apps_propias():
    if app.name != "amparo":
        modulos(app, "api")

# Swagger UI styles itself inline.
_docs = csp_update({"style-src": ["'self'", "'unsafe-inline'"]})(
    SpectacularSwaggerSplitView.as_view(url_name="api:esquema")
)

app_name = "api"
urlpatterns = [
    *rutas(),
    path("esquema/", publica(SpectacularJSONAPIView.as_view()), name="esquema"),
    path("docs/", publica(_docs), name="docs"),
    re_path(r"^.*/$", ruta_desconocida),
]
