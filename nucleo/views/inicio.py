"""The home page and the search box."""

from itertools import groupby

from django.http import HttpResponse
from django.shortcuts import redirect, render

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.inicio import PORTADAS, pasos_iniciales, pendientes_de
from nucleo.permisos import ENTRAR, puede
from nucleo.puntos import BUSCADORES, MENU
from nucleo.texto import plegar

ATAJOS = 6
LETRAS_MINIMAS = 2


@requiere(ENTRAR)
def inicio(request: Peticion) -> HttpResponse:
    usuario = request.user
    if propia := next(filter(None, (portada(request) for portada in PORTADAS.registrados)), None):
        return propia
    pendientes, ahora = pendientes_de(usuario), reloj.ahora()
    # The entries that the fewest roles share are the ones that make up this user's job.
    entradas = [entrada for entrada in MENU.registrados if puede(usuario, entrada.permiso)]
    entradas.sort(key=lambda entrada: (len(entrada.permiso.roles), entrada.orden))
    contexto = {
        "hay_pendientes": bool(pendientes),
        "grupos": [
            ("Vencido", "error", [uno for uno in pendientes if uno.vence and uno.vence <= ahora]),
            ("Con plazo", "atencion", [uno for uno in pendientes if uno.vence and uno.vence > ahora]),
            ("Por atender", "", [uno for uno in pendientes if not uno.vence]),
        ],
        "atajos": entradas[:ATAJOS],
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
    por_clase = groupby(sorted(hallazgos, key=lambda uno: uno.clase), key=lambda uno: uno.clase)
    contexto = {"buscado": buscado, "corto": corto, "grupos": [(clase, list(suyos)) for clase, suyos in por_clase]}
    return render(request, "nucleo/buscar.html", contexto)
