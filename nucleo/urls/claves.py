from django.urls import path

from nucleo.views import claves

urlpatterns = [
    path("claves/", claves.claves, name="claves"),
    path("claves/nueva/", claves.nueva, name="nueva_clave"),
    path("claves/<uuid:token>/revocar/", claves.revocar, name="revocar_clave"),
]
