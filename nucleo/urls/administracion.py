from django.urls import path

from nucleo.views import bitacora, expedientes, invitaciones, organizacion, usuarios

urlpatterns = [
    path("compania/", organizacion.empresa, name="empresa"),
    path("compania/expediente/", expedientes.regla, name="regla_de_expediente"),
    path("oficinas/", organizacion.oficinas, name="oficinas"),
    path("oficinas/nueva/", organizacion.oficina, name="nueva_oficina"),
    path("oficinas/<uuid:token>/", organizacion.oficina, name="oficina"),
    path("usuarios/", usuarios.usuarios, name="usuarios"),
    path("usuarios/nuevo/", usuarios.editar, name="nuevo_usuario"),
    path("usuarios/<uuid:token>/", usuarios.usuario, name="usuario"),
    path("usuarios/<uuid:token>/editar/", usuarios.editar, name="editar_usuario"),
    path("usuarios/<uuid:token>/limites/", usuarios.limites, name="limites"),
    path("usuarios/<uuid:token>/invitar/", usuarios.reinvitar, name="reinvitar"),
    path("usuarios/<uuid:token>/segundo-factor/", usuarios.quitar_segundo_factor, name="quitar_segundo_factor"),
    path("invitacion/<slug:secreto>/", invitaciones.aceptar, name="invitacion"),
    path("personas/<uuid:token>/invitar/", invitaciones.invitar_asegurado, name="invitar_asegurado"),
    path("personas/<uuid:token>/expediente/", expedientes.expediente, name="expediente"),
    path("personas/<uuid:token>/reservado/", expedientes.reservado, name="reservado"),
    path("bitacora/", bitacora.bitacora, name="bitacora"),
]
