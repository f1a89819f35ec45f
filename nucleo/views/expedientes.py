"""The client file."""

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404

from nucleo.acceso import Peticion, requiere
from nucleo.campos import de_json, describir
from nucleo.forms.administracion import FormularioConVersion, FormularioDeExpediente
from nucleo.models import Expediente
from nucleo.permisos import ADMINISTRAR, INTEGRAR_EXPEDIENTES, VER_RESERVADO
from nucleo.selectors.personas import personas_visibles
from nucleo.services import expedientes as servicios
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.paginas import pagina_de_formulario


@requiere(INTEGRAR_EXPEDIENTES)
def expediente(request: Peticion, token: str) -> HttpResponseBase:
    persona = get_object_or_404(personas_visibles(request.user), token=token)
    actuales = servicios.expediente_de(persona)
    formulario = FormularioDeExpediente(
        servicios.DATOS_DE_EXPEDIENTE, actuales, request.POST or None, request.FILES or None
    )

    def guardar() -> None:
        papeles = [(papel.name, papel.read()) for papel in formulario.cleaned_data["papeles"]]
        servicios.guardar_expediente(
            request.user, persona, formulario.datos, formulario.cleaned_data["version"], papeles
        )

    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Expediente de {persona}",
        guardar=guardar,
        exito="Se guardó el expediente.",
        destino=persona,
        volver=persona,
        plantilla="nucleo/persona_formulario.html",
    )


@requiere(VER_RESERVADO)
def reservado(request: Peticion, token: str) -> HttpResponseBase:
    persona = get_object_or_404(personas_visibles(request.user), token=token)
    esquema = servicios.DATOS_RESERVADOS
    formulario = FormularioConVersion(esquema, servicios.expediente_de(persona, reservado=True), request.POST or None)
    anteriores = Expediente.objects.filter(persona=persona, reservado=True).select_related("creado_por").order_by("-pk")
    hitos = [
        {
            "cuando": uno.creado,
            "autor": uno.creado_por,
            "titulo": "Revisión",
            "detalle": "\n".join(": ".join(par) for par in describir(esquema, de_json(esquema, uno.datos))),
        }
        for uno in anteriores
    ]
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Información reservada de {persona}",
        descripcion="Solo la ven los administradores. No la comente con el cliente ni con el resto del personal.",
        guardar=lambda: servicios.guardar_expediente(
            request.user, persona, formulario.datos, formulario.cleaned_data["version"], reservado=True
        ),
        exito="Se guardó la revisión.",
        volver=persona,
        plantilla="nucleo/reservado.html",
        contexto={"hitos": hitos},
    )


@requiere(ADMINISTRAR)
def regla(request: Peticion) -> HttpResponseBase:
    formulario = FormularioDeEsquema(servicios.DATOS_DE_REGLA, request.POST or None, initial=servicios.regla_vigente())
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Expediente del cliente",
        descripcion="Qué datos se piden al contratante y desde qué prima. Cotéjelo con las disposiciones vigentes.",
        guardar=lambda: servicios.fijar_regla(request.user, formulario.datos),
        exito="Se guardó la regla.",
    )
