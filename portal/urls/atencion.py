from django.urls import path

from portal.views import escritos, privacidad

urlpatterns = [
    path("privacidad/", privacidad.aviso, name="aviso"),
    path("privacidad/<int:version>/", privacidad.aviso, name="version_del_aviso"),
    path("privacidad/publicar/", privacidad.publicar, name="publicar_aviso"),
    path("personas/<uuid:token>/consentimiento/", privacidad.recabar, name="recabar_consentimiento"),
    path("personas/<uuid:token>/suprimir/", privacidad.suprimir, name="suprimir"),
    path("privacidad/vulneracion/", privacidad.vulneracion, name="vulneracion"),
    path("portal/privacidad/", privacidad.mi_privacidad, name="mi_privacidad"),
    path("portal/escritos/", escritos.mis_escritos, name="mis_escritos"),
    path("portal/escritos/nuevo/", escritos.escribir, name="escribir"),
    path("escritos/", escritos.escritos, name="escritos"),
    path("escritos/nuevo/", escritos.recibir, name="recibir_escrito"),
    path("escritos/trimestre/", escritos.trimestre, name="trimestre"),
    path("escritos/<uuid:token>/", escritos.escrito, name="escrito"),
    path("escritos/<uuid:token>/responder/", escritos.responder, name="responder_escrito"),
    path("escritos/<uuid:token>/cumplir/", escritos.cumplir, name="cumplir_escrito"),
]
