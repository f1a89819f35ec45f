from django.urls import path

from polizas.views import mudanza

urlpatterns = [
    path("mudanza/", mudanza.mudanza, name="mudanza"),
    path("mudanza/calcular-recibos/", mudanza.calcular_recibos, name="calcular_recibos_importados"),
]
