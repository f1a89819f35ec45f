"""What the crop ramo adds to a policy, a claim and the portal."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.errores import DatosInvalidos
from nucleo.models import Persona, Usuario, suma
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.paginas import accion, pagina_de_formulario
from polizas.models import Inciso, Poliza
from polizas.permisos import CAPTURAR, VER_POLIZAS
from polizas.puntos import Panel
from polizas.selectors.polizas import incisos_visibles, polizas_visibles
from ramos.agricola.forms import AvisoForm
from ramos.agricola.models import AvisoDeCultivo, CierreDeCiclo, UsoDeBonificacion
from ramos.agricola.permisos import ATENDER_AVISOS, VER
from ramos.agricola.ramo import AGRICOLA
from ramos.agricola.selectors.cartera import polizas_agricolas
from ramos.agricola.selectors.sobrante import sobrantes_visibles
from ramos.agricola.services import avisos, endosos
from siniestros.models import Siniestro
from siniestros.permisos import AVISAR

EN_UN_PANEL = 20


def _url_de_aviso(poliza: Poliza, numero: int | None = None) -> str:
    return reverse("agricola:avisar", args=[poliza.token]) + (f"?inciso={numero}" if numero else "")


def acciones(usuario: Usuario, poliza: Poliza) -> Iterator[Enlace]:
    if poliza.ramo is AGRICOLA and not poliza.cancelada:
        if puede(usuario, CAPTURAR):
            yield Enlace("Endoso agrícola", reverse("agricola:endosar", args=[poliza.token]))
        if puede(usuario, AVISAR) and poliza.fin > reloj.ahora():
            yield Enlace("Aviso de cosecha o agravación", _url_de_aviso(poliza))


def acciones_de_inciso(usuario: Usuario, inciso: Inciso) -> Iterator[Enlace]:
    if inciso.poliza.ramo is AGRICOLA and puede(usuario, AVISAR) and inciso.poliza.fin > reloj.ahora():
        yield Enlace("Aviso de cosecha o agravación", _url_de_aviso(inciso.poliza, inciso.numero))


def _contexto_de_avisos(usuario: Usuario, incisos: QuerySet[Inciso]) -> dict[str, object]:
    suyos = AvisoDeCultivo.objects.filter(inciso__in=incisos.values("pk")).select_related("inciso").order_by("-pk")
    return {"avisos": list(suyos[:EN_UN_PANEL]), "atiende": puede(usuario, ATENDER_AVISOS)}


def panel_de_poliza(request: Peticion, poliza: Poliza) -> Panel | None:
    if poliza.ramo is not AGRICOLA:
        return None
    cierres = CierreDeCiclo.objects.filter(sobrantes__inciso__poliza=poliza)
    contexto = _contexto_de_avisos(request.user, poliza.incisos.all()) | {
        "aplicada": UsoDeBonificacion.objects.filter(inciso__poliza=poliza).aggregate(total=suma("importe"))["total"],
        "cierre": cierres.first() if puede(request.user, VER) else None,
    }
    if not (contexto["avisos"] or contexto["aplicada"] or contexto["cierre"]):
        return None
    return Panel("Cultivo", "agricola/panel_del_cultivo.html", contexto | {"moneda": poliza.moneda}, orden=30)


def panel_de_siniestro(request: Peticion, siniestro: Siniestro) -> Panel | None:
    poliza = siniestro.poliza
    if poliza.ramo is not AGRICOLA:
        return None
    contexto = _contexto_de_avisos(request.user, siniestro.incisos.all())
    inciso = siniestro.incisos.first()
    if siniestro.abierto and inciso and puede(request.user, AVISAR):
        contexto["avisar"] = _url_de_aviso(poliza, inciso.numero)
    return (
        Panel("Avisos del cultivo", "agricola/panel_del_cultivo.html", contexto, orden=30)
        if contexto["avisos"] or "avisar" in contexto
        else None
    )


def panel_de_persona(request: Peticion, persona: Persona) -> str | None:
    """The grower's balance, for the portal and for staff."""
    vivos = (
        sobrantes_visibles(request.user)
        .filter(productor=persona, saldo__gt=0, caduca__gt=reloj.hoy())
        .order_by("caduca")
    )
    creditos, saldos = list(vivos), defaultdict[str, Decimal](Decimal)
    for credito in creditos:
        saldos[credito.cierre.moneda] += credito.saldo
    tuvo = bool(creditos) or sobrantes_visibles(request.user).filter(productor=persona, bonificacion__gt=0).exists()
    contexto = {"creditos": creditos[:EN_UN_PANEL], "saldos": dict(saldos)}
    return render_to_string("agricola/panel_de_bonificaciones.html", contexto, request) if tuvo else None


def panel_del_portal(request: Peticion, persona: Persona) -> str | None:
    suyas = incisos_visibles(request.user).values("poliza")
    en_vigor = polizas_agricolas().filter(pk__in=suyas, cancelada=None, fin__gt=reloj.ahora()).order_by("fin")
    enlaces = [
        Enlace(f"{una.datos['cultivo'].capitalize()}, póliza {una.numero}", _url_de_aviso(una))
        for una in en_vigor[:EN_UN_PANEL]
    ]
    return render_to_string("agricola/panel_del_portal.html", {"enlaces": enlaces}, request) if enlaces else None


@requiere(CAPTURAR)
def endosar(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = get_object_or_404(polizas_visibles(request.user), token=token, version__producto__ramo=AGRICOLA.clave)
    form = FormularioDeEsquema(endosos.campos_de(poliza), request.POST or None, moneda=poliza.moneda)
    return pagina_de_formulario(
        request,
        form,
        titulo="Endoso agrícola",
        descripcion=f"{poliza}. Antes de emitirlo verá todos sus efectos.",
        boton="Preparar el endoso",
        volver=poliza,
        guardar=lambda: endosos.preparar(request.user, poliza, form.datos),
    )


@requiere(AVISAR)
def avisar(request: Peticion, token: UUID) -> HttpResponseBase:
    usuario = request.user
    incisos = incisos_visibles(usuario).filter(poliza__token=token, poliza__version__producto__ramo=AGRICOLA.clave)
    primeros = list(incisos[:2])
    if not primeros:
        raise Http404
    poliza, pedido = primeros[0].poliza, request.GET.get("inciso", "")
    volver = poliza if puede(usuario, VER_POLIZAS) else "/"
    form = AvisoForm(
        usuario, len(primeros) > 1, request.POST or None, initial={"inciso": pedido if pedido.isdecimal() else None}
    )

    def guardar() -> AvisoDeCultivo:
        datos = form.cleaned_data
        inciso = incisos.filter(numero=datos.get("inciso", primeros[0].numero)).first()
        if inciso is None:
            raise DatosInvalidos({"inciso": "No se encontró ese certificado."})
        return avisos.avisar(
            usuario, inciso, datos["tipo"], datos["cuando_paso"], datos["detalle"], datos.get("avisado")
        )

    return pagina_de_formulario(
        request,
        form,
        titulo="Aviso sobre el cultivo",
        descripcion=f"{poliza}. Un cultivo dañado no debe cosecharse ni destruirse sin avisar antes.",
        boton="Dar aviso",
        volver=volver,
        destino=volver,
        guardar=guardar,
        exito=lambda aviso: (
            f"Recibimos su aviso con el folio {aviso.folio}{', fuera de plazo' if aviso.tardio else ''}."
        ),
    )


@requiere(ATENDER_AVISOS)
def atender(request: Peticion, token: UUID) -> HttpResponseBase:
    aviso = get_object_or_404(AvisoDeCultivo, token=token)
    return accion(
        request,
        lambda: avisos.atender(request.user, aviso),
        volver=aviso.inciso.poliza,
        exito="El aviso quedó atendido.",
    )
