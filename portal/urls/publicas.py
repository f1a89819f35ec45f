from django.urls import path

from portal.views import verificacion

urlpatterns = [path("verificar/<uuid:token>/", verificacion.verificar, name="verificar")]
