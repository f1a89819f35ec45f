from django.urls import include, path

from ramos.autos.views import automatico, catalogo, declaraciones, flotillas, retenciones

_propias = [
    path("catalogo/", catalogo.catalogo, name="catalogo"),
    path("cuotas/", catalogo.cuotas, name="cuotas"),
    path("catalogo/<slug:producto>/", catalogo.catalogo, name="catalogo"),
    path("cuotas/<slug:producto>/", catalogo.cuotas, name="cuotas"),
    path("flotillas/", flotillas.lista, name="flotillas"),
    path("flotillas/<uuid:token>/", flotillas.flotilla, name="flotilla"),
    path("flotillas/<uuid:token>/liquidar/", flotillas.liquidar, name="liquidar"),
    path("flotillas/<uuid:token>/renovar/", flotillas.renovar, name="renovar"),
    path("declaraciones/", declaraciones.lista, name="a_declaracion"),
    path("declaraciones/<uuid:token>/", declaraciones.de_poliza, name="declaraciones"),
    path("declaraciones/<uuid:token>/<int:inciso>/", declaraciones.declarar, name="declarar"),
    path("declaraciones/<uuid:token>/<int:inciso>/ajuste/", declaraciones.ajustar, name="ajuste_final"),
    path("seguro-automatico/<uuid:token>/", automatico.seguro_automatico, name="seguro_automatico"),
    path("siniestros/<uuid:token>/retencion/", retenciones.retener, name="retener"),
    path("siniestros/<uuid:token>/liberacion/", retenciones.liberar, name="liberar"),
]
urlpatterns = [path("autos/", include(_propias))]
