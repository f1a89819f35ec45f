"""Forms for consent and for a complaint taken down by staff."""

from typing import Any

from django import forms

from nucleo import reloj
from nucleo.campos import Esquema
from nucleo.models import Usuario
from nucleo.services.fichas import ficha_de
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.personas import PersonaField
from portal.models import AvisoDePrivacidad, Consentimiento
from portal.services.escritos import ESCRITO_RECIBIDO


class FormularioDeConsentimiento(FormularioDeEsquema):
    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, esquema: Esquema, aviso: AvisoDePrivacidad, anterior: Consentimiento | None, *args: Any) -> None:
        dados = ficha_de(esquema, anterior) if anterior else {}
        super().__init__(esquema, *args, initial=dados | {"version": aviso.version})
        self.secciones = {"Lo que autoriza": [campo.clave for campo in esquema]}


class FormularioDeEscritoRecibido(FormularioDeEsquema):
    def __init__(self, usuario: Usuario, *args: Any) -> None:
        super().__init__(ESCRITO_RECIBIDO, *args, initial={"recibido": reloj.hoy()})
        self.fields["persona"] = PersonaField(usuario, label="Quién lo presenta")
        self.order_fields(["persona"])
