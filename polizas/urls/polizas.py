from django.urls import path
from django.views.generic import RedirectView

from nucleo.acceso import requiere
from polizas.permisos import VER_POLIZAS

_inicio = requiere(VER_POLIZAS)(RedirectView.as_view(url="/"))
urlpatterns = [
    path("solicitudes/<uuid:token>/", _inicio, name="solicitud"),
    path("polizas/<uuid:token>/", _inicio, name="poliza"),
    path("polizas/<uuid:token>/incisos/<int:numero>/", _inicio, name="inciso"),
    path("movimientos/<uuid:token>/", _inicio, name="movimiento"),
    path("borradores/<uuid:token>/", _inicio, name="borrador"),
]
