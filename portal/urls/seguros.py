from django.urls import path

from portal.views import seguros

urlpatterns = [
    path("portal/", seguros.inicio, name="inicio"),
    path("portal/certificados/", seguros.bienes, name="certificados"),
    path("portal/polizas/<uuid:token>/", seguros.poliza, name="poliza"),
    path("portal/polizas/<uuid:token>/pdf/", seguros.descargar_poliza, name="descargar_poliza"),
    path("portal/certificados/<uuid:token>/<int:numero>/", seguros.certificado, name="certificado"),
    path(
        "portal/certificados/<uuid:token>/<int:numero>/pdf/",
        seguros.descargar_certificado,
        name="descargar_certificado",
    ),
]
