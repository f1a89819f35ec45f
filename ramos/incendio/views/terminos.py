"""What the pages that work on either an open solicitud or a policy have in common."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django import forms
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path, reverse

from nucleo.acceso import Peticion
from nucleo.campos import Tipo
from nucleo.models import Usuario
from nucleo.web.formularios import Formulario, entrada
from polizas.models import Poliza, Solicitud
from polizas.selectors.polizas import polizas_visibles, solicitudes_visibles
from ramos.incendio.selectors.bienes import Terminos, dentro_de_la_vigencia


def rutas(prefijo: str, tramo: str, vista: Callable[..., Any], nombre: str) -> list[URLPattern]:
    return [
        path(f"{prefijo}/{clase}/<uuid:token>/{tramo}/", vista, {"clase": clase}, name=f"{nombre}_de_{singular}")
        for clase, singular in (("solicitudes", "solicitud"), ("polizas", "poliza"))
    ]


def url_de(nombre: str, terminos: Terminos) -> str:
    return reverse(f"{nombre}_de_{'poliza' if isinstance(terminos, Poliza) else 'solicitud'}", args=[terminos.token])


def poliza_de(usuario: Usuario, token: UUID, *ramos: str) -> Poliza:
    return get_object_or_404(polizas_visibles(usuario), token=token, version__producto__ramo__in=ramos)


def terminos_de(usuario: Usuario, clase: str, token: UUID, ramo: str) -> Terminos:
    if clase == "polizas":
        return poliza_de(usuario, token, ramo)
    return get_object_or_404(solicitudes_visibles(usuario), token=token, version__producto__ramo=ramo)


def se_puede_cambiar(terminos: Terminos) -> bool:
    return terminos.abierta if isinstance(terminos, Solicitud) else not terminos.cancelada


class CambioForm(Formulario):
    """The date of the endoso or, for a solicitud, the revision that the person is looking at."""

    def __init__(self, request: Peticion, terminos: Terminos) -> None:
        super().__init__(request.POST or None)
        self.es_endoso = isinstance(terminos, Poliza)
        if isinstance(terminos, Poliza):
            self.fields["efecto"] = entrada("efecto", "Surte efecto el", Tipo.FECHA)
            self.initial["efecto"] = terminos.dia(dentro_de_la_vigencia(terminos))
        else:
            self.fields["revision"] = forms.IntegerField(widget=forms.HiddenInput, initial=terminos.revision)

    @property
    def boton(self) -> str:
        return "Revisar el endoso" if self.es_endoso else "Guardar"
