"""The signed-in user's own account."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from nucleo.acceso import Peticion, requiere
from nucleo.cuentas import empresa_de, necesita_segundo_factor, tiene_segundo_factor
from nucleo.permisos import ENTRAR
from nucleo.selectors.usuarios import limites_de


@requiere(ENTRAR)
def cuenta(request: Peticion) -> HttpResponse:
    contexto = {
        "con_segundo_factor": tiene_segundo_factor(request.user),
        "obligatorio": necesita_segundo_factor(request.user, empresa_de(request)),
        "limites": limites_de(request.user),
    }
    return render(request, "nucleo/cuenta.html", contexto)


@requiere(ENTRAR)
def tras_el_segundo_factor(request: Peticion) -> HttpResponse:
    """Where django-allauth sends a user who has changed the second factor."""
    return redirect("nucleo:cuenta")
