"""The home page and the search box."""

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.inicio import PORTADAS, pasos_iniciales, pendientes_de
from nucleo.permisos import ENTRAR
from nucleo.puntos import BUSCADORES, Hallazgo
from nucleo.selectors.autoridad import plazos_abiertos
from nucleo.texto import plegar
from nucleo.web.listas import Col, pagina_de_lista
from nucleo.web.menu import atajos_de

LETRAS_MINIMAS = 2


@requiere(ENTRAR)
def inicio(request: Peticion) -> HttpResponse:
    usuario = request.user
    if propia := next(filter(None, (portada(request) for portada in PORTADAS.registrados)), None):
        return propia
    pendientes, ahora = pendientes_de(usuario), reloj.ahora()
    url = reverse("nucleo:plazos") if plazos_abiertos(usuario).exists() else ""
    contexto = {
        "hay_pendientes": bool(pendientes),
        "grupos": [
            ("Vencido", "error", url, [uno for uno in pendientes if uno.vence and uno.vence <= ahora]),
            ("Con plazo", "atencion", url, [uno for uno in pendientes if uno.vence and uno.vence > ahora]),
            ("Por atender", "", "", [uno for uno in pendientes if not uno.vence]),
        ],
        "atajos": atajos_de(usuario),
        "pasos": pasos_iniciales(usuario),
        "hoy": reloj.hoy(),
    }
    return render(request, "nucleo/inicio.html", contexto)


@requiere(ENTRAR)
def buscar(request: Peticion) -> HttpResponse:
    buscado = request.GET.get("q", "").replace("\x00", "").strip()[:100]
    texto = plegar(buscado)
    corto = len(texto) < LETRAS_MINIMAS
    hallazgos = [] if corto else [uno for buscador in BUSCADORES.registrados for uno in buscador(request.user, texto)]
    if len(hallazgos) == 1 and plegar(hallazgos[0].titulo) == texto:
        return redirect(hallazgos[0].url)
    por_clase: dict[str, list[Hallazgo]] = {}
    for uno in sorted(hallazgos, key=lambda uno: uno.clase == "Persona"):
        por_clase.setdefault(uno.clase, []).append(uno)
    return render(request, "nucleo/buscar.html", {"buscado": buscado, "corto": corto, "grupos": por_clase.items()})


@requiere(ENTRAR)
def plazos(request: Peticion) -> HttpResponseBase:
    ahora = reloj.ahora()
    columnas = [
        Col("Asunto", "titulo", enlace="url"),
        Col("Detalle", "detalle"),
        Col("Vence", "vence", Unidad.FECHA),
        Col("Situación", lambda plazo: "Vencido" if plazo.vence <= ahora else "En plazo", tonos={"Vencido": "error"}),
    ]
    return pagina_de_lista(
        request,
        plazos_abiertos(request.user),
        columnas,
        titulo="Mis plazos",
        buscar=("titulo", "detalle"),
        vacio="No tiene plazos abiertos.",
    )
