from django.urls import path

from nucleo.views import aprobaciones, documentos, inicio, personas, sugerencias, trabajos

urlpatterns = [
    path("", inicio.inicio, name="inicio"),
    path("plazos/", inicio.plazos, name="plazos"),
    path("buscar/", inicio.buscar, name="buscar"),
    path("archivos/<uuid:token>/", documentos.archivo, name="archivo"),
    path("documentos/<uuid:token>/", documentos.documento, name="documento"),
    path("documentos/estado/", documentos.estado_de_documentos, name="estado_de_documentos"),
    path("trabajos/", trabajos.trabajos, name="trabajos"),
    path("trabajos/<uuid:token>/", trabajos.trabajo, name="trabajo"),
    path("trabajos/<uuid:token>/reintentar/", trabajos.reintentar, name="reintentar_trabajo"),
    path("aprobaciones/", aprobaciones.aprobaciones, name="aprobaciones"),
    path("aprobaciones/todas/", aprobaciones.aprobaciones, {"todas": True}, name="todas_las_aprobaciones"),
    path("aprobaciones/<uuid:token>/", aprobaciones.aprobacion, name="aprobacion"),
    path("personas/", personas.personas, name="personas"),
    path("personas/nueva/", personas.editar, name="nueva_persona"),
    path("personas/nueva/dialogo/", personas.en_dialogo, name="persona_en_dialogo"),
    path("personas/<uuid:token>/", personas.persona, name="persona"),
    path("personas/<uuid:token>/editar/", personas.editar, name="editar_persona"),
    path("sugerencias/personas/", sugerencias.personas, name="sugerir_personas"),
    path("sugerencias/municipios/", sugerencias.municipios, name="sugerir_municipios"),
]
