from django.urls import path

from ramos.beneficios.views import hojas, vigilancia
from ramos.incendio.views import informes
from ramos.incendio.views.declaraciones import baja_de_tarifa
from ramos.incendio.views.terminos import rutas

_POLIZA = "beneficios/polizas/<uuid:token>"

urlpatterns = [
    path("beneficios/cotizar/", hojas.elegir_forma, name="elegir_forma"),
    path("beneficios/cotizar/<slug:forma>/", hojas.cotizar, name="cotizar"),
    *rutas("beneficios", "hoja", hojas.revisar, "hoja"),
    *rutas("beneficios", "seguro-de-danos", vigilancia.vinculos, "vinculos"),
    path(f"{_POLIZA}/inventario/", vigilancia.inventario, name="inventario"),
    path(f"{_POLIZA}/senalar/", vigilancia.senalar, name="senalar"),
    path(f"{_POLIZA}/baja-de-tarifa/", baja_de_tarifa, {"ramo": "beneficios"}, name="baja_de_tarifa"),
    path("beneficios/causales/", vigilancia.causales, name="causales"),
    path("beneficios/causales/<uuid:token>/", vigilancia.causal, name="causal"),
    path("beneficios/estadistica/", informes.estadistica, {"clave": "beneficios-estadistica"}, name="estadistica"),
    path("beneficios/suficiencia/", informes.estudio, {"clave": "suficiencia"}, name="suficiencia"),
]
