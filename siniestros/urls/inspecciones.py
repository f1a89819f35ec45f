from django.urls import path

from siniestros.views import campo, inspecciones

urlpatterns = [
    path("inspecciones/", inspecciones.lista, name="inspecciones"),
    path("inspecciones/programar/<slug:clase>/<uuid:token>/", inspecciones.programar, name="programar_inspeccion"),
    path("inspecciones/<uuid:token>/reasignar/", inspecciones.reasignar, name="reasignar_inspeccion"),
    path("inspecciones/<uuid:token>/cancelar/", inspecciones.cancelar, name="cancelar_inspeccion"),
    path("actas/<uuid:token>/", inspecciones.acta, name="acta"),
    path("actas/<uuid:token>/corregir/", inspecciones.corregir, name="corregir_acta"),
    path("campo/", campo.aplicacion, name="campo"),
    path("campo/trabajador.js", campo.trabajador, name="campo_trabajador"),
    path("campo/manifiesto.json", campo.manifiesto, name="campo_manifiesto"),
    path("campo/icono-<int:lado>.png", campo.icono, name="campo_icono"),
    path("campo/asignaciones/", campo.asignaciones, name="campo_asignaciones"),
    path("campo/asignaciones/<uuid:token>/imagenes/<uuid:clave>/", campo.imagen, name="campo_imagen"),
    path("campo/asignaciones/<uuid:token>/actas/<uuid:clave>/", campo.acta, name="campo_acta"),
]
