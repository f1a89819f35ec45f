"""Accounts, roles and authority limits."""

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.cuentas import tiene_segundo_factor
from nucleo.formato import Unidad
from nucleo.forms.administracion import FormularioConVersion, FormularioDeUsuario
from nucleo.models import Usuario
from nucleo.permisos import ADMINISTRAR, AUDITAR, PERMISOS, Rol, puede
from nucleo.puntos import Enlace
from nucleo.selectors import usuarios as selectores
from nucleo.selectors.documentos import historia_de
from nucleo.services import usuarios as servicios
from nucleo.services.invitaciones import invitar
from nucleo.views.invitaciones import enlace_recien_creado, recordar_enlace
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import pagina_de_confirmacion, pagina_de_formulario

TONOS = {"Activa": "exito", "Invitada": "atencion"}


def _cuenta(token: str) -> Usuario:
    return get_object_or_404(selectores.usuarios(), token=token)


@requiere(AUDITAR)
def usuarios(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Nombre", "nombre", enlace=True),
        Col("Correo", "email"),
        Col("Funciones", "nombres_de_roles"),
        Col("Oficina", "oficina.nombre"),
        Col("Cuenta", selectores.estado_de_cuenta, tonos=TONOS),
        Col("Última entrada", "last_login", Unidad.FECHA),
    ]
    nuevo = Enlace("Invitar a un usuario", reverse("nucleo:nuevo_usuario"))
    return pagina_de_lista(
        request,
        selectores.usuarios(),
        columnas,
        titulo="Usuarios",
        buscar=("nombre", "email"),
        filtros=[Filtro("rol", "Función", Rol.choices, lambda todos, rol: todos.filter(roles__icontains=f'"{rol}"'))],
        acciones=[nuevo] if puede(request.user, ADMINISTRAR) else [],
    )


@requiere(AUDITAR)
def usuario(request: Peticion, token: str) -> HttpResponse:
    cuenta = _cuenta(token)
    estado = selectores.estado_de_cuenta(cuenta)
    contexto = {
        "cuenta": cuenta,
        "estado": estado,
        "tono": TONOS.get(estado, ""),
        "limites": selectores.limites_de(cuenta),
        "con_segundo_factor": tiene_segundo_factor(cuenta),
        "acciones": sorted({permiso.accion for permiso in PERMISOS.values() if puede(cuenta, permiso)}),
        "historia": historia_de(cuenta)[:20],
        "enlace": enlace_recien_creado(request, cuenta),
    }
    return render(request, "nucleo/usuario.html", contexto)


@requiere(ADMINISTRAR)
def editar(request: Peticion, token: str | None = None) -> HttpResponseBase:
    cuenta = _cuenta(token) if token else Usuario()
    formulario = FormularioDeUsuario(request.user, cuenta, request.POST or None)

    def guardar() -> Usuario:
        version, oficina, persona = (formulario.cleaned_data[clave] for clave in ("version", "oficina", "persona"))
        servicios.guardar_usuario(request.user, cuenta, formulario.datos, version, oficina, persona)
        if not token and cuenta.is_active:
            recordar_enlace(request, invitar(request.user, cuenta))
        return cuenta

    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Cuenta de {cuenta}" if token else "Invitar a un usuario",
        descripcion="" if token else "Recibirá un enlace de un solo uso para elegir su contraseña.",
        guardar=guardar,
        boton="Guardar" if token else "Crear la cuenta e invitar",
        exito="Se guardó la cuenta.",
        volver=cuenta if token else "nucleo:usuarios",
    )


@requiere(ADMINISTRAR)
def limites(request: Peticion, token: str) -> HttpResponseBase:
    cuenta = _cuenta(token)
    formulario = FormularioConVersion(servicios.LIMITES, servicios.limites_como_datos(cuenta), request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Límites de {cuenta}",
        descripcion="Lo que supere un límite pasa a aprobación de otra persona. Un límite en blanco es cero.",
        guardar=lambda: servicios.fijar_limites(
            request.user, cuenta, formulario.datos, formulario.cleaned_data["version"]
        ),
        exito="Se guardaron los límites.",
        volver=cuenta,
    )


@requiere(ADMINISTRAR)
def reinvitar(request: Peticion, token: str) -> HttpResponseBase:
    cuenta = _cuenta(token)
    return pagina_de_confirmacion(
        request,
        titulo=f"¿Enviar otro enlace a {cuenta}?",
        descripcion="Con él elegirá una contraseña nueva. Los enlaces anteriores dejarán de servir.",
        boton="Enviar el enlace",
        guardar=lambda: recordar_enlace(request, invitar(request.user, cuenta)),
        destino=cuenta,
        volver=cuenta,
    )


@requiere(ADMINISTRAR)
def quitar_segundo_factor(request: Peticion, token: str) -> HttpResponseBase:
    cuenta = _cuenta(token)
    return pagina_de_confirmacion(
        request,
        titulo=f"¿Restablecer la verificación en dos pasos de {cuenta}?",
        descripcion="Hágalo solo si comprobó que es esa persona quien lo pide. Tendrá que activarla de nuevo.",
        boton="Restablecer",
        peligro=True,
        guardar=lambda: servicios.quitar_segundo_factor(request.user, cuenta),
        exito="Se restableció la verificación en dos pasos.",
        destino=cuenta,
        volver=cuenta,
    )
