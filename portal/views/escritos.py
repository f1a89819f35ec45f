"""Complaints and requests about personal data, for the client and for staff."""

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.fechas import sumar_meses
from nucleo.formato import Unidad
from nucleo.permisos import ENTRAR, puede
from nucleo.puntos import Enlace
from nucleo.selectors.documentos import documentos_de, historia_de
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_informe
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario
from portal.forms import FormularioDeEscritoRecibido
from portal.models import Escrito
from portal.permisos import AVISAR_VULNERACION, RECIBIR_ESCRITOS, RESPONDER_ESCRITOS, USAR_PORTAL, VER_ESCRITOS
from portal.selectors.escritos import escritos_visibles, informe_trimestral, inicio_del_trimestre, nombre_del_trimestre
from portal.services import escritos as servicios
from portal.views.titular import titular_de

TONOS = {"recibido": "atencion", "por_cumplir": "info", "concluido": "exito"}
TRIMESTRES = 5
AL_CUMPLIR = {
    "acceso": "Al guardar se prepara un PDF con sus datos, que el cliente descarga del portal o usted le entrega.",
    "rectificacion": "Corrija primero los datos en la página de la persona.",
    "oposicion": "Al guardar se retiran los permisos que había dado.",
    "cancelacion": "Al guardar se retiran sus permisos, se cierra su acceso y sus datos quedan bloqueados. "
    "Su página dirá desde qué fecha se pueden suprimir.",
}


@requiere(USAR_PORTAL)
def mis_escritos(request: Peticion) -> HttpResponseBase:
    escritos = [(uno, TONOS[uno.estado]) for uno in escritos_visibles(request.user)[:100]]
    return render(request, "portal/mis_escritos.html", {"escritos": escritos})


@requiere(USAR_PORTAL)
def escribir(request: Peticion) -> HttpResponseBase:
    persona = titular_de(request)
    formulario = FormularioDeEsquema(servicios.ESCRITO_EN_LINEA, request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Escríbanos",
        descripcion="Una queja, una duda o una solicitud sobre sus datos personales. Le respondemos por escrito.",
        boton="Enviar",
        guardar=lambda: servicios.recibir_escrito(request.user, persona, formulario.datos),
        exito=lambda escrito: f"Recibimos su escrito. Su folio es {escrito.folio}.",
        volver="portal:mis_escritos",
        plantilla="nucleo/persona_formulario.html",
    )


@requiere(VER_ESCRITOS)
def escritos(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Folio", "folio", enlace=True),
        Col("Tipo", "tipo"),
        Col("Persona", "persona.nombre"),
        Col("Recibido", "recibido", Unidad.FECHA),
        Col("Vence", "vence", Unidad.FECHA),
        Col("Respondido", "respondido", Unidad.FECHA),
        Col("Estado", "estado", tonos=TONOS),
    ]
    registrar = [Enlace("Registrar un escrito", reverse("portal:recibir_escrito"))]
    avisar = [Enlace("Avisar de una vulneración", reverse("portal:vulneracion"))]
    return pagina_de_lista(
        request,
        escritos_visibles(request.user),
        columnas,
        titulo="Quejas y datos personales",
        buscar=("folio", "persona__busqueda", "persona__nombre", "referencia"),
        filtros=[Filtro("tipo", "Tipo", Escrito.Tipo.choices), Filtro("estado", "Estado", Escrito.Estado.choices)],
        acciones=[
            *(registrar if puede(request.user, RECIBIR_ESCRITOS) else []),
            Enlace("Cifras del trimestre", reverse("portal:trimestre")),
            *(avisar if puede(request.user, AVISAR_VULNERACION) else []),
        ],
        vacio="No hay quejas ni solicitudes. Las del portal llegan solas; las demás se registran aquí.",
    )


@requiere(RECIBIR_ESCRITOS)
def recibir(request: Peticion) -> HttpResponseBase:
    formulario = FormularioDeEscritoRecibido(request.user, request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Registrar un escrito",
        descripcion="Si trata de datos personales, compruebe antes la identidad de quien lo presenta.",
        guardar=lambda: servicios.recibir_escrito(request.user, formulario.cleaned_data["persona"], formulario.datos),
        exito=lambda escrito: f"Se registró con el folio {escrito.folio}.",
        volver="portal:escritos",
    )


@requiere(ENTRAR)
def escrito(request: Peticion, token: str) -> HttpResponseBase:
    uno = get_object_or_404(escritos_visibles(request.user), token=token)
    contexto = {
        "escrito": uno,
        "tono": TONOS[uno.estado],
        "documentos": documentos_de(request.user, uno),
        "historia": historia_de(uno) if request.user.es_personal else (),
    }
    return render(request, "portal/escrito.html", contexto)


@requiere(RESPONDER_ESCRITOS)
def responder(request: Peticion, token: str) -> HttpResponseBase:
    uno = get_object_or_404(escritos_visibles(request.user), token=token)
    formulario = FormularioDeEsquema(servicios.DATOS_DE_RESPUESTA, request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Responder {uno.folio}",
        descripcion=uno.texto,
        boton="Enviar la respuesta",
        guardar=lambda: servicios.responder_escrito(request.user, uno, formulario.datos),
        exito="Se registró la respuesta.",
        volver=uno,
    )


@requiere(RESPONDER_ESCRITOS)
def cumplir(request: Peticion, token: str) -> HttpResponseBase:
    uno = get_object_or_404(escritos_visibles(request.user), token=token)
    formulario = FormularioDeEsquema(servicios.DATOS_DE_CUMPLIMIENTO, request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Cumplir {uno.folio}",
        descripcion=AL_CUMPLIR.get(uno.tipo, ""),
        guardar=lambda: servicios.cumplir_escrito(request.user, uno, formulario.datos),
        exito="Se registró el cumplimiento.",
        volver=uno,
    )


@requiere(VER_ESCRITOS)
def trimestre(request: Peticion) -> HttpResponseBase:
    inicios = [sumar_meses(inicio_del_trimestre(reloj.hoy()), -3 * n) for n in range(TRIMESTRES)]
    elegido = next((inicio for inicio in inicios if str(inicio) == request.GET.get("desde")), inicios[0])
    informe = informe_trimestral(elegido)
    if "exportar" in request.GET:
        return respuesta_xlsx(exportar_informe(informe), informe.titulo)
    pestanas = [Enlace(nombre_del_trimestre(inicio), f"{request.path}?desde={inicio}") for inicio in inicios]
    contexto = {"informe": informe, "pestanas": pestanas, "actual": f"{request.path}?desde={elegido}"}
    return render(request, "portal/trimestre.html", contexto)
