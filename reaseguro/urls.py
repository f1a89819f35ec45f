from django.urls import path

from reaseguro.views import contratos, cuentas, facultativos, simulacion

urlpatterns = [
    path("reaseguro/", contratos.programa, name="programa"),
    path("reaseguro/nuevo/<slug:forma>/", contratos.nuevo, name="nuevo"),
    path("reaseguro/contratos/<uuid:token>/", contratos.contrato, name="contrato"),
    path("reaseguro/contratos/<uuid:token>/editar/", contratos.editar, name="editar"),
    path("reaseguro/contratos/<uuid:token>/renovar/", contratos.copiar, name="copiar"),
    path("reaseguro/contratos/<uuid:token>/vigor/", contratos.poner_en_vigor, name="poner_en_vigor"),
    path("reaseguro/contratos/<uuid:token>/anular/", contratos.anular, name="anular"),
    path("reaseguro/contratos/<uuid:token>/ajustar/", contratos.ajustar, name="ajustar"),
    path("reaseguro/contratos/<uuid:token>/aplicar/", contratos.aplicar, name="aplicar"),
    path("reaseguro/facultativo/<uuid:token>/", facultativos.colocar, name="facultativo"),
    path("reaseguro/simulacion/", simulacion.simular, name="simulacion"),
    path("coaseguro/", cuentas.coaseguro, name="coaseguro"),
    path("coaseguro/liquidar/", cuentas.liquidar_coaseguro, name="liquidar_coaseguro"),
    path("reaseguradores/", cuentas.reaseguradores, name="reaseguradores"),
    path("reaseguradores/nuevo/", cuentas.editar, name="nuevo_reasegurador"),
    path("reaseguradores/<uuid:token>/", cuentas.reasegurador, name="reasegurador"),
    path("reaseguradores/<uuid:token>/editar/", cuentas.editar, name="editar_reasegurador"),
    path("reaseguradores/<uuid:token>/estado/", cuentas.emitir_estado, name="emitir_estado"),
    path("reaseguradores/<uuid:token>/bordereaux/", cuentas.descargar_bordereaux, name="bordereaux"),
    path("reaseguradores/<uuid:token>/liquidar/", cuentas.liquidar, name="liquidar"),
]
