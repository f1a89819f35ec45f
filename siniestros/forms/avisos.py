"""Giving notice of a loss, and sending papers."""

from collections.abc import Mapping
from typing import Any

from django import forms

from nucleo.campos import Tipo
from nucleo.web.entradas import Archivos, Instante
from nucleo.web.formularios import Formulario, entrada
from polizas.models import Poliza, Solicitud
from siniestros.models import Evento


class Adjuntos(Archivos):
    """Gives each upload's name and content."""

    def __init__(self, **opciones: Any) -> None:
        ayuda = "Imágenes o PDF de hasta 20 MB cada uno. Los ven la aseguradora, el asegurado y su agente."
        super().__init__(label="Fotografías y documentos", help_text=ayuda, **opciones)

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [(archivo.name, archivo.read()) for archivo in super().clean(data, initial)]


class PerdidaForm(Formulario):
    """What is asked of any loss, even one under provisional cover."""

    ocurrencia = Instante(label="Cuándo ocurrió")
    descripcion = entrada("descripcion", "Qué pasó", Tipo.TEXTO_LARGO)

    def __init__(self, contrato: Poliza | Solicitud, incisos: Mapping[int, str], *args: Any, **opciones: Any) -> None:
        super().__init__(*args, moneda=contrato.moneda, **opciones)
        ramo = contrato.ramo
        varios = len(incisos) > 1 and not ramo.un_inciso_por_siniestro
        self.fields["incisos"] = entrada(
            "incisos",
            (ramo.incisos if varios else ramo.inciso).capitalize(),
            Tipo.OPCIONES if varios else Tipo.OPCION,
            opciones={str(numero): f"{numero}. {descripcion}" for numero, descripcion in incisos.items()},
            defecto=str(next(iter(incisos))) if len(incisos) == 1 else None,
        )
        self.fields["causa"] = entrada("causa", "Causa", Tipo.OPCION, opciones=ramo.causas(contrato.tarifa))
        self.fields["ocurrencia"].help_text = ramo.ayuda_de_ocurrencia
        self.order_fields(["incisos", "causa", "ocurrencia"])

    def clean_incisos(self) -> list[int]:
        elegidos = self.cleaned_data["incisos"]
        return [int(numero) for numero in ([elegidos] if isinstance(elegidos, str) else elegidos)]


class AvisoForm(PerdidaForm):
    lugar = entrada("lugar", "Dónde ocurrió", requerido=False)
    contacto = entrada("contacto", "A quién llamar", requerido=False, ayuda="Nombre y teléfono.")
    perdida_estimada = entrada("perdida_estimada", "Pérdida estimada", Tipo.DINERO, requerido=False)
    adjuntos = Adjuntos(required=False)
    conocido = Instante(label="Cuándo se supo", required=False, help_text="Solo si se supo después de que ocurrió.")

    secciones = {"Otras fechas": ["conocido"]}
    plegadas = ["Otras fechas"]


class AvisoDeOficinaForm(AvisoForm):
    avisado = Instante(label="Cuándo se recibió el aviso", required=False, help_text="En blanco, ahora.")
    evento = forms.ModelChoiceField(
        Evento.objects.order_by("-desde"), required=False, to_field_name="token", empty_label="—"
    )

    secciones = {"Otras fechas y evento": ["conocido", "avisado", "evento"]}
    plegadas = ["Otras fechas y evento"]


class AdjuntosForm(Formulario):
    adjuntos = Adjuntos()
