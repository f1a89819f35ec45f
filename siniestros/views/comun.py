"""What the pages of a claim share."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404

from nucleo.acceso import Peticion
from nucleo.campos import Esquema
from nucleo.models import Documento, referencia
from nucleo.selectors.documentos import documentos_de
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.paginas import pagina_de_formulario
from siniestros.models import Ajuste, Finiquito, OrdenDePago, Siniestro
from siniestros.selectors.siniestros import siniestros_visibles

_CON_POLIZA = ("poliza__version__producto", "asegurado", "ajustador")


def siniestro_de(request: Peticion, token: UUID) -> Siniestro:
    return get_object_or_404(siniestros_visibles(request.user).select_related(*_CON_POLIZA), token=token)


def papel_de(request: Peticion, papeles: QuerySet[Any], token: UUID) -> Any:
    """An ajuste, finiquito or order of a claim that the user may see."""
    visibles = papeles.filter(siniestro__in=siniestros_visibles(request.user))
    return get_object_or_404(visibles.select_related(*(f"siniestro__{ruta}" for ruta in _CON_POLIZA)), token=token)


def pedir_datos(
    request: Peticion,
    siniestro: Siniestro,
    esquema: Esquema,
    hacer: Callable[..., Any],
    *,
    titulo: str,
    previa: Callable[..., Any] | None = None,
    **pagina: Any,
) -> HttpResponseBase:
    """A form about a claim. ``hacer`` and ``previa`` take its fields by name; afterwards the claim is shown."""
    datos = request.POST if request.method == "POST" else None
    formulario = FormularioDeEsquema(esquema, datos, moneda=siniestro.moneda)
    pagina = {"boton": titulo, "volver": siniestro, "destino": siniestro, **pagina}
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"{titulo} · {siniestro.folio}",
        guardar=lambda: hacer(**formulario.datos),
        vista_previa=(lambda: previa(**formulario.datos)) if previa else None,
        **pagina,
    )


def papeles_de(request: Peticion, papel: Ajuste | Finiquito | OrdenDePago) -> list[Documento]:
    return [uno for uno in documentos_de(request.user, papel.siniestro) if uno.objeto == referencia(papel)]
