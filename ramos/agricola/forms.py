"""The crop forms that ask for more than an Esquema."""

from typing import Any

from django import forms

from nucleo import reloj
from nucleo.campos import Campo, Tipo
from nucleo.models import Moneda, Usuario
from nucleo.permisos import Rol
from nucleo.web.entradas import Instante
from nucleo.web.formularios import Formulario, FormularioDeEsquema, entrada
from ramos.agricola.permisos import VOTAR
from ramos.agricola.selectors.cartera import nombres_en_tarifas, versiones_agricolas
from ramos.agricola.selectors.regional import campos_del_area
from ramos.agricola.services import avisos
from siniestros.selectors.inspecciones import inspectores


class ComiteForm(Formulario):
    def __init__(self, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        self.fields["miembros"] = forms.ModelMultipleChoiceField(
            Usuario.objects.con_rol(*VOTAR.roles), label="Miembros", widget=forms.CheckboxSelectMultiple
        )


class SorteoForm(Formulario):
    por_perito = entrada("por_perito", "Pólizas por perito", Tipo.ENTERO, defecto=1, positivo=True, maximo=50)

    def __init__(self, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        self.fields["inspector"] = forms.ModelChoiceField(
            inspectores(),
            label="Quién hará las visitas",
            empty_label="Elija…",
            help_text="No se le asignan pólizas que haya inspeccionado.",
        )


class RegionalForm(FormularioDeEsquema):
    nombre = entrada("nombre", "Nombre del evento")
    ocurrencia = Instante(label="Cuándo ocurrió")

    def __init__(self, *args: Any, **opciones: Any) -> None:
        super().__init__(campos_del_area(), *args, **opciones)
        self.fields["ajustador"] = forms.ModelChoiceField(
            Usuario.objects.con_rol(Rol.AJUSTADOR), label="Ajustador de la muestra", empty_label=None
        )
        self.order_fields(["nombre", "ocurrencia", "ajustador"])


class AvisoForm(FormularioDeEsquema):
    cuando_paso = Instante(label="Cuándo sucedió, o cuándo empezará la cosecha")
    avisado = Instante(label="Cuándo avisó el asegurado", required=False, help_text="Vacío: ahora.")

    def __init__(self, usuario: Usuario, varios: bool, *args: Any, **opciones: Any) -> None:
        certificado = (
            [Campo("inciso", "Número de certificado", Tipo.ENTERO, positivo=True, maximo=10**9)] if varios else []
        )
        super().__init__([*certificado, *avisos.CAMPOS], *args, **opciones)
        if not usuario.es_personal:
            del self.fields["avisado"]
        self.order_fields(["inciso", "tipo", "cuando_paso"])


class CorteForm(Formulario):
    """The day, currency and zone that a cúmulo page shows. What is not chosen takes its default."""

    def __init__(self, consulta: Any) -> None:
        usadas = sorted({version.producto.moneda for version in versiones_agricolas()}, key=Moneda.values.index)
        monedas = {moneda: Moneda(moneda).label for moneda in usadas or [Moneda.MXN.value]}
        self.defectos = {"dia": reloj.hoy(), "moneda": next(iter(monedas)), "zona": None}
        super().__init__({clave: consulta.get(clave) or valor for clave, valor in self.defectos.items()})
        self.fields["dia"] = entrada("dia", "Al día", Tipo.FECHA)
        self.fields["moneda"] = entrada(
            "moneda", "Moneda", Tipo.OPCION, opciones=monedas, defecto=self.defectos["moneda"]
        )
        self.fields["zona"] = entrada("zona", "Zona", Tipo.OPCION, opciones=nombres_en_tarifas("zona"), requerido=False)

    def elegido(self, clave: str) -> Any:
        self.is_valid()
        return self.cleaned_data.get(clave) or self.defectos[clave]
