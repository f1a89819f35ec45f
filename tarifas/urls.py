from django.urls import include, path

from tarifas.views import edicion, estudios, productos, versiones

_de_una_version = [
    path("", versiones.version, name="version"),
    path("libro/", versiones.libro, name="libro"),
    path("cambios/", versiones.cambios, name="cambios"),
    path("medir/", versiones.medir, name="medir"),
    path("aprobar/", versiones.aprobar, name="aprobar"),
    path("retirar/", versiones.retirar, name="retirar"),
    path("copiar/", versiones.copiar, name="copiar"),
    path("descartar/", versiones.descartar, name="descartar"),
    path("ficha/", edicion.ficha, name="ficha"),
    path("parametros/", edicion.parametros, name="parametros"),
    path("parametros/editar/", edicion.editar_parametros, name="editar_parametros"),
    path("leyendas/", edicion.parametros, {"de_leyendas": True}, name="leyendas"),
    path("leyendas/editar/", edicion.editar_parametros, {"de_leyendas": True}, name="editar_leyendas"),
    path("tablas/<slug:tabla>/", edicion.tabla, name="tabla"),
    path("tablas/<slug:tabla>/nuevo/", edicion.renglon, name="nuevo_renglon"),
    path("tablas/<slug:tabla>/<int:lugar>/", edicion.renglon, name="renglon"),
]

urlpatterns = [
    path("productos/", productos.productos, name="productos"),
    path("productos/nuevo/", productos.nuevo, name="nuevo_producto"),
    path("productos/<slug:clave>/", productos.producto, name="producto"),
    path("productos/<slug:clave>/<int:numero>/", include(_de_una_version)),
    path("estudios/", estudios.estudios, name="estudios"),
    path("estudios/nuevo/", estudios.metodos, name="metodos"),
    path("estudios/nuevo/<slug:clave>/", estudios.metodo, name="metodo"),
    path("estudios/nuevo/<slug:clave>/ejemplo/", estudios.con_ejemplo, name="estudio_de_ejemplo"),
    path("estudios/nuevo/<slug:clave>/propios/<int:lugar>/", estudios.con_datos_propios, name="estudio_propio"),
    path("estudios/<uuid:token>/", estudios.estudio, name="estudio"),
    path("estudios/<uuid:token>/opciones/", estudios.opciones, name="opciones_de_estudio"),
    path("estudios/<uuid:token>/libro/", estudios.libro, name="libro_de_estudio"),
    path("estudios/<uuid:token>/nota/", estudios.nota_tecnica, name="nota_tecnica"),
    path("estudios/<uuid:token>/borrador/", estudios.borrador, name="borrador_de_estudio"),
]
