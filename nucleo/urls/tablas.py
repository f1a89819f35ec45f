from django.urls import path

from nucleo.views import catalogos, importaciones

urlpatterns = [
    path("importaciones/", importaciones.importaciones, name="importaciones"),
    path("importaciones/nueva/<str:clave>/", importaciones.importar, name="importar"),
    path("importaciones/<uuid:token>/", importaciones.importacion, name="importacion"),
    path("importaciones/<uuid:token>/columnas/", importaciones.columnas, name="columnas_de_importacion"),
    path("importaciones/<uuid:token>/responder/", importaciones.responder, name="responder_importacion"),
    path("importaciones/<uuid:token>/confirmar/", importaciones.confirmar, name="confirmar_importacion"),
    path("series/", catalogos.series, name="series"),
    path("series/<slug:clave>/", catalogos.serie, name="serie"),
    path("series/<slug:clave>/valor/", catalogos.valor_de_serie, name="valor_de_serie"),
    path("calendario/", catalogos.calendario, name="calendario"),
    path("calendario/dia/", catalogos.feriado, name="feriado"),
    path("municipios/", catalogos.municipios, name="municipios"),
]
