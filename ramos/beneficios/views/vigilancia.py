"""The linked policies' figures, inventories and grounds to rescind."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from uuid import UUID

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.models import Usuario
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario
from polizas.permisos import CAPTURAR
from polizas.selectors.polizas import alcance
from ramos.beneficios.campos.riesgo import de_poliza
from ramos.beneficios.models import Causal
from ramos.beneficios.permisos import SENALAR, VER_CAUSALES
from ramos.beneficios.selectors.vinculos import al_dia
from ramos.beneficios.services import vigilancia
from ramos.beneficios.services.vinculos import actualizar
from ramos.incendio.selectors.bienes import riesgo_de
from ramos.incendio.views.terminos import CambioForm, poliza_de, terminos_de

TONOS = {"abierta": "error", "subsanada": "exito"}


@requiere(CAPTURAR)
def vinculos(request: Peticion, clase: str, token: UUID) -> HttpResponseBase:
    terminos = terminos_de(request.user, clase, token, "beneficios")
    cambio, contrato = CambioForm(request, terminos), riesgo_de(terminos)[0]
    with suppress(ValueError):
        cambio.initial["efecto"] = date.fromisoformat(request.GET.get("efecto", ""))
    inicial = dict(contrato.datos)
    with suppress(ErrorDeNegocio):  # a policy that has ended shows as it was, to be replaced or removed
        inicial["vinculos"] = al_dia(request.user, contrato, cambio.initial.get("efecto", contrato.inicio))
    esquema = [
        replace(c, ayuda="", seccion="") for c in de_poliza(terminos.tarifa) if c.clave in ("vinculos", "terceros")
    ]
    formulario = FormularioDeEsquema(esquema, request.POST or None, initial=inicial, moneda=terminos.moneda)
    return pagina_de_formulario(
        request,
        [cambio, formulario],
        titulo="Actualizar el seguro de daños",
        descripcion=f"{terminos}. Las cifras de nuestras pólizas se toman del sistema al guardar; las de otras "
        "aseguradoras, de lo que capture.",
        boton=cambio.boton,
        volver=terminos,
        guardar=lambda: actualizar(request.user, terminos, formulario.datos, **cambio.cleaned_data),
    )


@requiere(CAPTURAR)
def inventario(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_de(request.user, token, "beneficios")
    formulario = FormularioDeEsquema(vigilancia.REVISION_DE_LIBROS, request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Registrar inventario",
        descripcion=f"{poliza}. El asegurado debe levantar uno cada "
        f"{poliza.tarifa.parametros['inventario_periodicidad']} meses. Si falta el inventario "
        "o algo de lo demás, se señala una causa de rescisión.",
        volver=poliza,
        guardar=lambda: vigilancia.registrar_inventario(request.user, poliza, **formulario.datos),
        exito="Se registró el inventario.",
    )


@requiere(SENALAR)
def senalar(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_de(request.user, token, "beneficios")
    formulario = FormularioDeEsquema(
        vigilancia.campos_de_causal(poliza), request.POST or None, initial={"desde": reloj.hoy()}
    )
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Señalar una causa de rescisión",
        descripcion=f"{poliza}. La póliza sigue en vigor hasta que un suscriptor decida.",
        boton="Señalar",
        volver=poliza,
        guardar=lambda: vigilancia.senalar(request.user, poliza, **formulario.datos),
    )


def _visibles(usuario: Usuario) -> QuerySet[Causal]:
    return Causal.objects.filter(alcance(usuario, "poliza__")).select_related("poliza__contratante")


@requiere(VER_CAUSALES)
def causales(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        _visibles(request.user).order_by("estado", "-desde"),
        [
            Col("Póliza", "poliza.numero", enlace=True),
            Col("Contratante", "poliza.contratante.nombre"),
            Col("Causa", "nombre"),
            Col("Desde", "desde", Unidad.FECHA),
            Col("Estado", "estado", tonos=TONOS),
        ],
        titulo="Causas de rescisión",
        descripcion="El sistema señala las del seguro de daños, los libros y los avisos tardíos; las demás, "
        "quien las observa.",
        vacio="No se ha señalado ninguna.",
        buscar=("poliza__numero", "poliza__contratante__nombre"),
        filtros=[Filtro("estado", "Estado", Causal.Estado.choices)],
    )


@requiere(VER_CAUSALES)
def causal(request: Peticion, token: UUID) -> HttpResponseBase:
    una = get_object_or_404(_visibles(request.user), token=token)
    formulario = FormularioDeEsquema(vigilancia.DECISION, request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Causa de rescisión",
        guardar=lambda: vigilancia.decidir(request.user, una, **formulario.datos),
        exito="Se registró la decisión.",
        plantilla="beneficios/causal.html",
        contexto={
            "causal": una,
            "tono": TONOS.get(una.estado, ""),
            "libera": una in vigilancia.causales_que_liberan(una.poliza, una.desde),
        },
    )
