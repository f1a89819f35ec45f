from django.urls import include, path

from ramos.agricola.views import ciclos, comite, cumulos, polizas, programas, regional

_RUTAS = [
    path("programas/", programas.lista, name="programas"),
    path("programas/<slug:producto>/<int:numero>/<slug:ciclo>/<int:anio>/", programas.programa, name="programa"),
    path("ciclos/", ciclos.ciclos, name="ciclos"),
    path("ciclos/cerrar/", ciclos.cerrar, name="cerrar_ciclo"),
    path("ciclos/<uuid:token>/", ciclos.cierre, name="cierre"),
    path("bonificaciones/", ciclos.bonificaciones, name="bonificaciones"),
    path("bonificaciones/<uuid:token>/", ciclos.sobrante, name="sobrante"),
    path("cumulos/", cumulos.cumulos, name="cumulos"),
    path("cumulos/mapa/", cumulos.mapa, name="mapa"),
    path("cumulos/escenarios/", cumulos.escenarios, name="escenarios"),
    path("cumulos/escenarios/<uuid:token>/", cumulos.escenario, name="escenario"),
    *(
        ruta
        for clase in cumulos.MODELOS
        for ruta in (
            path(f"cumulos/{clase}s/nuevo/", cumulos.editar, {"clase": clase}, name=f"nuevo_{clase}"),
            path(f"cumulos/{clase}s/<uuid:token>/editar/", cumulos.editar, {"clase": clase}, name=f"editar_{clase}"),
            path(f"cumulos/{clase}s/<uuid:token>/eliminar/", cumulos.quitar, {"clase": clase}, name=f"quitar_{clase}"),
        )
    ),
    path("zonas/", cumulos.zonas, name="zonas"),
    path("zonas/suspender/", cumulos.suspender, name="suspender"),
    path("zonas/suspensiones/<uuid:token>/reabrir/", cumulos.reabrir, name="reabrir"),
    path("comite/", comite.comite, name="comite"),
    path("comite/miembros/", comite.nombrar, name="nombrar_comite"),
    path("comite/solicitudes/<uuid:token>/", comite.votar, name="votar"),
    path("comite/sorteo/", comite.sortear, name="sortear"),
    path("comite/visitas/<uuid:token>/", comite.resolver_visita, name="resolver_visita"),
    path("regionales/", regional.lista, name="regionales"),
    path("regionales/nueva/", regional.declarar, name="declarar_regional"),
    path("regionales/<uuid:token>/", regional.regional, name="regional"),
    path("polizas/<uuid:token>/endoso/", polizas.endosar, name="endosar"),
    path("polizas/<uuid:token>/aviso/", polizas.avisar, name="avisar"),
    path("avisos/<uuid:token>/atender/", polizas.atender, name="atender"),
]
urlpatterns = [path("agricola/", include(_RUTAS))]
