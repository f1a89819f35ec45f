from django.urls import include, path

from reservas.views import conciliacion, criterios, informes, triangulos, valuaciones

_rutas = [
    path("", valuaciones.tablero, name="tablero"),
    path("valuaciones/", valuaciones.valuaciones, name="valuaciones"),
    path("valuaciones/nueva/", valuaciones.valuar, name="valuar"),
    path("cierres/", valuaciones.cierres, name="cierres"),
    path("cierres/nuevo/", valuaciones.cerrar, name="cerrar"),
    path("<uuid:token>/", informes.valuacion, name="valuacion"),
    path("<uuid:token>/aprobar/", valuaciones.aprobar, name="aprobar"),
    path("<uuid:token>/repetir/", valuaciones.repetir, name="repetir"),
    path("<uuid:token>/pdf/", valuaciones.imprimir, name="imprimir"),
    path("<uuid:token>/informe/<slug:vista>/", informes.valuacion, name="informe"),
    path("<uuid:token>/detalle/<slug:concepto>/", informes.detalle, name="detalle"),
    path("triangulos/", triangulos.triangulos, name="triangulos"),
    path("triangulos/guardar/", triangulos.guardar, name="guardar_analisis"),
    path("triangulos/adoptar/", triangulos.adoptar, name="adoptar"),
    path("triangulos/indicar/", triangulos.indicar, name="indicar"),
    path("criterios/", criterios.criterios, name="criterios"),
    path("criterios/editar/", criterios.criterio, name="criterio"),
    path("apuntes/", criterios.apuntes, name="apuntes"),
    path("apuntes/nuevo/", criterios.nuevo_apunte, name="apuntar"),
    path("cuentas/", criterios.cuentas, name="cuentas"),
    path("cuentas/<slug:clave>/", criterios.cuenta, name="cuenta"),
    path("conciliacion/", conciliacion.conciliaciones, name="conciliaciones"),
    path("conciliacion/nueva/", conciliacion.conciliar, name="conciliar"),
    path("conciliacion/<uuid:token>/", conciliacion.conciliacion, name="conciliacion"),
]
urlpatterns = [path("reservas/", include(_rutas))]
