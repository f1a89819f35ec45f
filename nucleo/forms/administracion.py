"""Forms for the company, users, invitations and client files."""

from typing import Any

from django import forms
from django.db.models import Q

from nucleo.campos import Cuando, Datos, Esquema
from nucleo.forms.cuentas import ETIQUETAS, REGLAS_DE_CONTRASENA
from nucleo.forms.fichas import FormularioDeFicha
from nucleo.models import Empresa, Oficina, Usuario
from nucleo.permisos import Rol
from nucleo.services.autoridad import huella_de
from nucleo.services.organizacion import DATOS_DE_EMPRESA
from nucleo.services.usuarios import DATOS_DE_USUARIO
from nucleo.web.entradas import Archivos
from nucleo.web.formularios import Formulario, FormularioDeEsquema, entrada
from nucleo.web.personas import PersonaField


class FormularioDeEmpresa(FormularioDeFicha):
    secciones = {"Logotipo": ["quitar_logo", "logo"]}
    logo = forms.FileField(
        label="Imagen", required=False, help_text="PNG o JPEG.", widget=forms.FileInput({"accept": "image/*"})
    )

    def __init__(self, empresa: Empresa, *args: Any) -> None:
        super().__init__(DATOS_DE_EMPRESA, empresa, *args)
        if empresa.logo_id:
            self.fields["quitar_logo"] = forms.BooleanField(label="Quitar el logotipo actual", required=False)


class FormularioDeUsuario(FormularioDeFicha):
    cuando = {"persona": Cuando("roles", (Rol.AGENTE.value, Rol.ASEGURADO.value))}

    def __init__(self, usuario: Usuario, cuenta: Usuario, *args: Any) -> None:
        inicial = {"oficina": cuenta.oficina if cuenta.pk else usuario.oficina, "persona": cuenta.persona}
        super().__init__(DATOS_DE_USUARIO, cuenta, *args, initial=inicial)
        self.fields["persona"] = PersonaField(usuario, label="Agente o asegurado que entra con esta cuenta")
        oficinas = Oficina.objects.filter(Q(activa=True) | Q(pk=cuenta.oficina_id)).order_by("nombre")
        self.fields["oficina"] = forms.ModelChoiceField(oficinas, label="Oficina", required=False, empty_label="—")
        self.order_fields(["nombre", "email", "roles", "registro", "persona", "oficina"])


class FormularioConVersion(FormularioDeEsquema):
    """For data kept outside a record's own columns, such as limits or a client file."""

    version = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, esquema: Esquema, actuales: Datos, *args: Any) -> None:
        super().__init__(esquema, *args, initial={**actuales, "version": huella_de(actuales)})


class FormularioDeExpediente(FormularioConVersion):
    papeles = Archivos(label="Agregar documentos", required=False, help_text="PDF o fotografías; no se pueden borrar.")


class InvitacionAlPortal(Formulario):
    email = entrada("email", "Correo electrónico", ayuda="Con él entrará al portal.")


class ContrasenaNueva(Formulario):
    _control = forms.PasswordInput({"autocomplete": "new-password"})
    password1 = forms.CharField(
        label=ETIQUETAS["password1"], help_text=REGLAS_DE_CONTRASENA, strip=False, widget=_control
    )
    password2 = forms.CharField(label=ETIQUETAS["password2"], strip=False, widget=_control)

    def clean_password2(self) -> str:
        repetida: str = self.cleaned_data["password2"]
        if repetida != self.cleaned_data.get("password1", repetida):
            raise forms.ValidationError("Las dos contraseñas deben ser iguales.")
        return repetida
