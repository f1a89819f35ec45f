"""The insured's home page, policies and certificates. Claims and recibos have pages of their own that admit them."""

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.inicio import pendientes_de
from nucleo.models import Empresa
from nucleo.paneles import PANELES_DEL_PORTAL
from nucleo.selectors.documentos import archivos_de, documentos_de
from nucleo.services.archivos import puede_descargar
from nucleo.web.listas import Col, Lista, pagina_de_lista
from polizas.models import Inciso, Poliza
from polizas.presentacion.riesgos import datos_generales, ficha_de
from polizas.selectors.cobranza import cuenta_de, recibos_de
from polizas.selectors.polizas import estado_de
from polizas.selectors.vigor import cubre, poliza_en, ultimo_tramo
from polizas.services.certificados import ZIP, pedir_certificado
from polizas.services.papeleria import imprimir_poliza
from portal.permisos import USAR_PORTAL
from portal.selectors import seguros
from portal.selectors.privacidad import aviso_vigente, consentimiento_de
from portal.views.titular import titular_de
from siniestros.models import Siniestro
from siniestros.selectors.siniestros import estado_para
from siniestros.views.avisos import url_de_aviso

EN_PORTADA = 10
RECIBOS_EN_PORTADA = 3


def _poliza(request: Peticion, token: str) -> Poliza:
    return get_object_or_404(seguros.polizas_de(titular_de(request)), token=token)


def _inciso(request: Peticion, token: str, numero: int) -> Inciso:
    return get_object_or_404(seguros.incisos_de(titular_de(request)), poliza__token=token, numero=numero)


def _url_de_certificado(inciso: Inciso) -> str:
    return reverse("portal:certificado", args=[inciso.poliza.token, inciso.numero])


def _siniestros(request: Peticion, **filtro: object) -> list[tuple[Siniestro, str]]:
    suyos = seguros.siniestros_de(titular_de(request)).filter(**filtro)[:EN_PORTADA]
    return [(uno, estado_para(request.user, uno)) for uno in suyos]


@requiere(USAR_PORTAL)
def inicio(request: Peticion) -> HttpResponse:
    persona = titular_de(request)
    polizas = [(una, estado_de(una)) for una in seguros.con_lo_asegurado(seguros.polizas_de(persona))[:EN_PORTADA]]
    certificados = [(uno, *seguros.estado_del_inciso(uno)) for uno in seguros.certificados_de(persona)[:EN_PORTADA]]
    aviso, dado = aviso_vigente(), consentimiento_de(persona)
    contexto = {
        "polizas": polizas,
        "certificados": certificados,
        "hay_mas": EN_PORTADA in (len(polizas), len(certificados)),
        "pendientes": pendientes_de(request.user),
        "recibos": seguros.recibos_por_pagar(persona)[:RECIBOS_EN_PORTADA],
        "siniestros": _siniestros(request),
        "paneles": [html for panel in PANELES_DEL_PORTAL.registrados if (html := panel(request, persona))],
        "aviso_por_leer": aviso is not None and (dado is None or dado.aviso != aviso),
        "empresa": Empresa.actual(),
    }
    return render(request, "portal/inicio.html", contexto)


@requiere(USAR_PORTAL)
def bienes(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Lo asegurado", "descripcion", enlace=_url_de_certificado),
        Col("Póliza", "poliza.numero"),
        Col("Hasta", lambda inciso: inciso.poliza.dia(inciso.poliza.fin), Unidad.FECHA, orden="poliza__fin"),
    ]
    return pagina_de_lista(
        request,
        seguros.incisos_de(titular_de(request)),
        columnas,
        titulo="Mis certificados",
        buscar=("descripcion", "poliza__numero"),
        vacio="Aquí aparecerá lo que tenga asegurado en cuanto se expida su póliza.",
    )


@requiere(USAR_PORTAL)
def poliza(request: Peticion, token: str) -> HttpResponseBase:
    suya = _poliza(request, token)
    columnas = [Col("N.º", "numero"), Col("Descripción", "descripcion", enlace=_url_de_certificado)]
    incisos = suya.incisos.select_related("asegurado").order_by("numero")
    if es_colectiva := incisos.exclude(asegurado=None).exists():
        columnas.append(Col("Asegurado", "asegurado.nombre"))
    buscar = ("descripcion", "asegurado__busqueda", "asegurado__nombre") if es_colectiva else ("descripcion",)
    lista = Lista(request, incisos, columnas, titulo="Lo asegurado", buscar=buscar)
    primeros = list(incisos[: EN_PORTADA + 1])
    contexto = {
        "poliza": suya,
        "estado": estado_de(suya),
        "datos": datos_generales(suya, papel=True),
        "incisos": primeros if len(primeros) <= EN_PORTADA else (),
        "lista": lista,
        "cuenta": cuenta_de(suya),
        "recibos": recibos_de(suya).defer("conceptos"),
        "pagos": suya.cobros.select_related("reverso").order_by("pk"),
        "forma_de_pago": Empresa.actual().forma_de_pago,
        "cambios": [
            {"cuando": uno.efecto.astimezone(suya.zona), "titulo": str(uno), "detalle": uno.motivo}
            for uno in suya.movimientos.filter(numero__gt=0).defer("memoria").order_by("-numero")[:50]
        ],
        "documentos": documentos_de(request.user, suya),
        "paquetes": [uno for uno in archivos_de(suya).filter(acceso=ZIP.clave) if puede_descargar(request.user, uno)],
        "siniestros": _siniestros(request, poliza=suya),
        "avisar": url_de_aviso(suya),
    }
    return lista.exportacion() or render(request, "portal/poliza.html", contexto)


@requiere(USAR_PORTAL)
def certificado(request: Peticion, token: str, numero: int) -> HttpResponse:
    inciso = _inciso(request, token, numero)
    suya, amparo = inciso.poliza, cubre(inciso, reloj.ahora())
    estado, tono = seguros.estado_del_inciso(inciso)
    contexto = {
        "inciso": inciso,
        "poliza": suya,
        "estado": estado,
        "tono": tono,
        "motivo": amparo.motivo,
        "ve_la_poliza": seguros.polizas_de(titular_de(request)).filter(pk=suya.pk).exists(),
        "documentos": documentos_de(request.user, inciso),
        "siniestros": _siniestros(request, incisos=inciso),
        "avisar": url_de_aviso(suya, inciso),
    }
    if tramo := amparo.tramo or ultimo_tramo(inciso):
        tramos = inciso.tramos.actuales().order_by("desde")
        desde, hasta = tramos[0].desde, tramos.reverse()[0].hasta
        contrato = poliza_en(suya, tramo.desde).contrato
        contexto["ficha"] = ficha = ficha_de(suya, contrato, tramo)
        contexto["datos"] = [*datos_generales(suya, contrato), *ficha.pares]
        contexto["coberturas"] = [(suya.tarifa.coberturas[una.cobertura].nombre, una) for una in tramo.amparos]
        contexto["vigencia"] = f"Del {suya.momento(desde)} al {suya.momento(hasta, final=True)}"
    return render(request, "portal/certificado.html", contexto)


@requiere(USAR_PORTAL)
def descargar_poliza(request: Peticion, token: str) -> HttpResponse:
    return redirect(imprimir_poliza(request.user, _poliza(request, token)))


@requiere(USAR_PORTAL)
def descargar_certificado(request: Peticion, token: str, numero: int) -> HttpResponse:
    return redirect(pedir_certificado(request.user, _inciso(request, token, numero)))
