from django.urls import path

from ramos.incendio.views import declaraciones, informes, primer_riesgo
from ramos.incendio.views.terminos import rutas

_POLIZA = "incendio/polizas/<uuid:token>"

urlpatterns = [
    path("incendio/comparar/", primer_riesgo.por_comparar, name="por_comparar"),
    *rutas("incendio", "comparar", primer_riesgo.comparar, "comparar"),
    *rutas("incendio", "modalidad", primer_riesgo.elegir, "elegir"),
    *rutas("incendio", "pme", primer_riesgo.hoja_de_pme, "pme"),
    path(f"{_POLIZA}/declaraciones/", declaraciones.declaraciones, name="declaraciones"),
    path(f"{_POLIZA}/declaraciones/pedir/", declaraciones.pedir_valores, name="pedir_valores"),
    path(f"{_POLIZA}/declaraciones/valores/", declaraciones.declarar_valores, name="declarar_valores"),
    path(f"{_POLIZA}/declaraciones/existencias/", declaraciones.declarar_existencias, name="declarar_existencias"),
    path(f"{_POLIZA}/declaraciones/ajuste/", declaraciones.ajustar_existencias, name="ajustar_existencias"),
    path(f"{_POLIZA}/baja-de-tarifa/", declaraciones.baja_de_tarifa, {"ramo": "incendio"}, name="baja_de_tarifa"),
    path("incendio/exposicion/", informes.exposicion, name="exposicion"),
    path("incendio/estadistica/", informes.estadistica, {"clave": "incendio-experiencia"}, name="estadistica"),
    path("incendio/primer-riesgo/", informes.estudio, {"clave": "primer-riesgo"}, name="primer_riesgo"),
]
