"""Every route, with every role. A new route fails here until ``mapa`` can fill it in."""

import logging
import re
from datetime import timedelta
from functools import cache, partial
from html import unescape
from io import BytesIO
from itertools import cycle, product
from uuid import uuid4
from zipfile import ZipFile

import pytest
from django.conf import settings
from django.db import transaction
from django.http import HttpResponse
from django.test import override_settings
from django.urls import get_resolver, reverse
from django.utils.http import urlencode

from nucleo.models import Archivo, Documento, Persona
from nucleo.permisos import Permiso, Rol
from nucleo.web.menu import menu_de
from polizas.models import Borrador, Poliza
from tests.amparo.rutas import duenos, libro, mapa
from tests.amparo.rutas.duenos import es_suyo, polizas_donde_figura, senas_ajenas
from tests.amparo.rutas.libro import ETIQUETA, MARCA
from tests.amparo.rutas.mapa import RAMOS, Ruta, destinos, ramo_de, rutas, todos
from tests.amparo.rutas.visitas import Visitas
from tests.apoyo import texto_de_pdf

PUBLICAS = {
    "salud",
    "account_login",
    "account_logout",
    "account_inactive",
    "account_reset_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
    "account_reset_password_from_key_done",
    "mfa_authenticate",
    "nucleo:invitacion",
    "portal:aviso",
    "portal:version_del_aviso",
    "portal:verificar",
    "api:esquema",
    "api:docs",
    "api:None",  # the API's own "not found"
    "siniestros:campo",  # the field app's empty shell, which must open with the session expired
    "siniestros:campo_trabajador",
    "siniestros:campo_manifiesto",
    "siniestros:campo_icono",
}
ROLES = [*map(str, Rol), "productor"]
DE_FUERA = ("agente", "rival", "asegurado", "productor", "conductora", "fabrica")
# Reading may keep a session, and may ask for a paper to be printed.
AL_LEER = {"django_session", "cache", "nucleo_idempotencia", "nucleo_documento", "nucleo_archivo", "nucleo_trabajo"}
SIN_SEGUNDO_FACTOR = {"mfa_deactivate_totp", "mfa_view_recovery_codes", "mfa_download_recovery_codes"}


def paginas():
    """The API authenticates by its own keys, and has its own walk."""
    return [ruta for ruta in rutas() if ruta.regla != "propia"]


def repartir(quienes, lugares):
    """Pairs in which each person and each place figures at least once."""
    return zip(cycle(quienes), lugares) if len(lugares) > len(quienes) else zip(quienes, cycle(lugares))


def campos_de(respuesta):
    return set(re.findall(r'<(?:input|select|textarea)[^>]* name="([^"_][^"]*)"', respuesta.texto))


@pytest.fixture(scope="module")
def escenario(django_db_setup, django_db_blocker):
    sin_estaticos = [uno for uno in settings.MIDDLEWARE if "whitenoise" not in uno]
    ajustes = {"MIDDLEWARE": sin_estaticos, "SESSION_ENGINE": "django.contrib.sessions.backends.signed_cookies"}
    with django_db_blocker.unblock(), transaction.atomic(), override_settings(**ajustes):
        yield libro.cargar()
        transaction.set_rollback(True)
    for memoria in (
        mapa.todos,
        mapa.muestra,
        duenos._sujeto,
        duenos._conocidos,
        senas_ajenas,
        polizas_donde_figura,
        _muestra_de,
    ):
        memoria.cache_clear()


def _toda_ruta_tiene_regla(escenario, pedir):
    for ruta in rutas():
        if not ruta.regla or (ruta.regla == "publica") != (ruta.nombre in PUBLICAS):
            yield f"{ruta.patron} has the rule {ruta.regla}"
        if ruta.regla == "propia":
            url = "/" + re.sub(r"<.+?>", "1", re.sub(r"<uuid:.+?>", str(uuid4()), ruta.patron))
            con_sesion = (pedir("administrador", url), pedir("nadie", url, {}))
            yield from (f"{una} without a key" for una in con_sesion if una.estado != 401)
    yield from (f"{nombre} is no longer a route" for nombre in PUBLICAS - {ruta.nombre for ruta in rutas()})


def _quien_no_esta_en_la_regla_no_pasa(escenario, pedir):
    for ruta in (una for una in rutas() if isinstance(una.regla, Permiso)):
        for lugar, datos in product(destinos(ruta, escenario)[:1], (None, {})):
            if not (anonima := pedir("nadie", lugar.url, datos)).destino.startswith("/cuenta/login/"):
                yield anonima
            respuestas = (pedir(rol, lugar.url, datos) for rol in map(str, Rol) if not ruta.admite(escenario[rol]))
            yield from (una for una in respuestas if una.estado != 403 or una.escritas)


def _faltas(respuesta, quien, escenario, escrito=""):
    """What is wrong with any answer, whatever was asked."""
    if respuesta.estado >= 500:
        yield respuesta
    if ("html" in respuesta.tipo or "svg" in respuesta.tipo) and ETIQUETA in respuesta.texto:
        yield f"{respuesta} does not escape …{respuesta.texto.partition(ETIQUETA)[0][-80:]}"
    if "spreadsheet" in respuesta.tipo:
        with ZipFile(BytesIO(respuesta.contenido)) as hojas:
            if any(b"<f>1+1" in hojas.read(nombre) for nombre in hojas.namelist()):
                yield f"{respuesta} turns text into a formula"
    solo_lee = " GET " in respuesta.peticion or (quien == "auditor" and " /cuenta/" not in respuesta.peticion)
    if solo_lee and (escritas := respuesta.escritas - AL_LEER):
        yield f"{respuesta} writes {escritas}"
    if quien in DE_FUERA:
        texto, preguntado = respuesta.texto + respuesta.destino, respuesta.peticion + escrito
        halladas = (una for una in senas_ajenas(escenario[quien]) if una in texto and una not in preguntado)
        if vistas := [una for una in halladas if re.search(rf"(?<!\w){re.escape(una)}", texto)]:
            yield f"{respuesta} shows {vistas[:3]}"


def _visitar(pedir, quien, url, enviar):
    """Opens a page and, if asked to, exports it and sends its form with markup in every field."""
    respuestas = [pagina := pedir(quien, url)]
    if pagina.estado == 405 or (
        enviar and (quien == "auditor" or 'name="_envio"' in pagina.texto.partition("<main")[2])
    ):
        respuestas.append(pedir(quien, url, dict.fromkeys(campos_de(pagina), MARCA)))
    if enviar and (enlace := re.search(r'href="(\?[^"]*exportar[^"]*)"', pagina.texto)):
        respuestas.append(pedir(quien, url.partition("?")[0] + unescape(enlace[1])))
    return respuestas


def _invitados(escenario, ruta):
    """Who opens which of a route's addresses: staff any record, and outsiders their own."""
    lugares = destinos(ruta, escenario)
    if not isinstance(ruta.regla, Permiso):
        return [("nadie", lugar) for lugar in lugares]
    personal = [rol for rol in ROLES if rol not in DE_FUERA and ruta.admite(escenario[rol])]
    visitas = [*repartir(personal, lugares)] if personal else []
    for quien in (uno for uno in DE_FUERA if ruta.admite(escenario[uno])):
        suyos = destinos(ruta, escenario, partial(_muestra_de, escenario[quien]))
        propios = [uno for uno in suyos if uno.registro is not None or quien in ROLES]
        visitas += [(quien, uno) for uno in propios[-1:]]
    return visitas


def _quien_esta_en_la_regla_abre_la_pagina(escenario, pedir):
    abiertas, tipos = set(), set()
    for ruta in paginas():
        abrio = ruta.nombre in (*SIN_SEGUNDO_FACTOR, "api:None")
        visitas = _invitados(escenario, ruta)
        de_reserva = product([rol for rol in ROLES if ruta.admite(escenario[rol])], destinos(ruta, escenario))
        for n, (quien, lugar) in enumerate([*visitas, *de_reserva]):
            if abrio and n >= len(visitas):
                break
            for respuesta in _visitar(pedir, quien, lugar.url, quien == "auditor" or not abrio):
                yield from _faltas(respuesta, quien, escenario)
                abrio |= respuesta.estado not in (403, 404, 405)
                if respuesta.estado == 200:
                    abiertas.add((ruta.nombre, ramo_de(lugar.registro)))
                    tipos.add(respuesta.tipo)
        if not abrio:
            yield f"{ruta.patron} opened for nobody: say in mapa.py which records it takes"
    principales = ("polizas:poliza", "polizas:solicitud", "siniestros:siniestro", "tarifas:version")
    yield from (f"{par} was not opened" for par in set(product(principales, RAMOS)) - abiertas)
    if not any("spreadsheet" in tipo for tipo in tipos):
        yield "no spreadsheet was exported"


@cache
def _muestra_de(usuario, modelo, suyos=True):
    """One of the user's records of each class, or one of someone else's. Printing takes too long to try every paper."""
    elegidos = [uno for uno in todos(modelo) if es_suyo(usuario, uno) == suyos]
    if suyos:
        return [] if modelo is Documento else list({ramo_de(uno): uno for uno in elegidos}.values())
    vecinas = polizas_donde_figura(usuario)

    def clase(uno):
        sujeto = duenos._sujeto(uno.objeto) if modelo in (Documento, Archivo) else uno
        tipo = uno.tipo if modelo is Documento else uno.acceso if modelo is Archivo else mapa._clase(uno)
        return tipo, mapa.contrato_de(sujeto) in vecinas

    return list({clase(uno): uno for uno in elegidos}.values())


def _nadie_llega_a_lo_ajeno_cambiando_la_direccion(escenario, pedir):
    for quien, ruta in product(DE_FUERA[:4], paginas()):
        usuario = escenario[quien]
        if not isinstance(ruta.regla, Permiso) or not ruta.admite(usuario):
            continue
        negativas = (403, 404, 409) if ruta.nombre == "nucleo:importar" else (403, 404)  # 409: "it no longer exists"
        for lugar in destinos(ruta, escenario, partial(_muestra_de, usuario, suyos=False)):
            if lugar.registro is None or es_suyo(usuario, lugar.registro):
                continue
            if ruta.nombre == "agricola:avisar" and lugar.registro in polizas_donde_figura(usuario):
                continue  # it takes the group's policy, and offers the grower's own plots
            for respuesta in (pedir(quien, lugar.url), pedir(quien, lugar.url, {})):
                if respuesta.estado not in negativas or respuesta.escritas:
                    yield respuesta
                yield from _faltas(respuesta, quien, escenario)


def _ajeno(usuario, modelo):
    return next(uno for uno in reversed(todos(modelo)) if not es_suyo(usuario, uno))


def _nadie_llega_a_lo_ajeno_por_la_consulta_o_un_campo(escenario, pedir):
    for quien in ("agente", "productor"):
        usuario = escenario[quien]
        poliza, persona = _ajeno(usuario, Poliza), str(_ajeno(usuario, Persona).token)
        documento = _ajeno(usuario, Documento)
        incendio = next(una for una in todos(Poliza) if ramo_de(una) == "incendio" and not es_suyo(usuario, una))
        consultas = (
            {"poliza": poliza.token, "destino": poliza.token, "borrador": _ajeno(usuario, Borrador).token},
            {"poliza": incendio.numero, "agente": persona, "q": MARCA},
        )
        for ruta in (una for una in paginas() if isinstance(una.regla, Permiso) and una.admite(usuario)):
            for lugar in destinos(ruta, escenario, partial(_muestra_de, usuario))[-1:]:
                camino = lugar.url.partition("?")[0]
                for consulta in consultas:
                    yield from _faltas(pedir(quien, f"{camino}?{urlencode(consulta)}"), quien, escenario)
                if campos := campos_de(pedir(quien, lugar.url)):
                    respuesta = pedir(quien, lugar.url, dict.fromkeys(campos, persona))
                    yield from _faltas(respuesta, quien, escenario, persona)
        if documento.folio in (estado := pedir(quien, f"/documentos/estado/?d={documento.token}")).texto:
            yield estado
        for sena in [una for una in sorted(senas_ajenas(usuario)) if len(una) != 36][::6]:
            for nombre in ("nucleo:buscar", "nucleo:sugerir_personas"):
                yield from _faltas(pedir(quien, reverse(nombre, query={"q": sena})), quien, escenario, sena)


def _un_productor_solo_avisa_por_su_certificado(escenario, pedir):
    poliza, productor = libro.colectiva(escenario), escenario["productor"].persona
    propio, vecino = poliza.incisos.get(asegurado=productor), poliza.incisos.exclude(asegurado=productor)[0]
    ocurrencia = f"{escenario.hoy - timedelta(days=1):%d/%m/%Y} 10:00"
    for inciso in (propio, vecino):
        datos = {"incisos": inciso.numero, "ocurrencia": ocurrencia, "causa": "granizo", "descripcion": "Granizó."}
        respuesta = pedir("productor", f"/siniestros/aviso/?poliza={poliza.token}", datos)
        if ("siniestros_siniestro" in respuesta.escritas) != (inciso == propio):
            yield f"{respuesta} for inciso {inciso.numero}"


def _cada_enlace_del_menu_abre(escenario, pedir):
    for quien in ROLES:
        for url in (url for grupo in menu_de(escenario[quien], "/")[0] for _, url in grupo.enlaces):
            respuesta = pedir(quien, url)
            while respuesta.destino and not respuesta.destino.startswith("/cuenta/login/"):
                respuesta = pedir(quien, respuesta.destino)
            if respuesta.estado != 200:
                yield respuesta


def _los_papeles_imprimen_el_texto_como_texto(escenario, pedir):
    yield from (f"{uno.tipo} does not escape" for uno in todos(Documento) if ETIQUETA in uno.html)
    if MARCA not in texto_de_pdf(Documento.objects.filter(tipo="certificado").earliest("pk")):
        yield "the certificate lost the name that was typed"


REVISIONES = (
    _toda_ruta_tiene_regla,
    _quien_esta_en_la_regla_abre_la_pagina,
    _cada_enlace_del_menu_abre,
    _nadie_llega_a_lo_ajeno_por_la_consulta_o_un_campo,
    _un_productor_solo_avisa_por_su_certificado,
    _quien_no_esta_en_la_regla_no_pasa,
    _nadie_llega_a_lo_ajeno_cambiando_la_direccion,
    _los_papeles_imprimen_el_texto_como_texto,
)


def _error_sin_pagina(estado):
    return lambda *_, **__: HttpResponse(status=estado)


def test_cada_ruta_con_cada_rol(escenario, db, monkeypatch, caplog):
    """One test, so that parallel workers do not each load the book. It reports every fault of every check."""
    caplog.set_level(logging.ERROR, "django.request")
    visitas, faltas = Visitas(escenario.usuarios), []

    for revision in REVISIONES:
        with monkeypatch.context() as parche:
            if revision in (_quien_no_esta_en_la_regla_no_pasa, _nadie_llega_a_lo_ajeno_cambiando_la_direccion):
                # Thousands of refusals need not each draw the same page.
                parche.setattr(get_resolver(), "resolve_error_handler", _error_sin_pagina)
            faltas += [f"{revision.__name__}: {falta}" for falta in revision(escenario, visitas.pedir)]
    assert not faltas, "\n".join(faltas)


def test_una_ruta_nueva_que_no_se_sabe_llenar_no_tiene_destinos():
    assert destinos(Ruta("nueva", "naves/<uuid:token>/", frozenset({"token"}), "publica"), None) == []
