from datetime import timedelta

import pytest

from nucleo import reloj
from nucleo.services.directorio import personas_de
from portal.services.escritos import recibir_escrito, responder_escrito
from siniestros.selectors.terminos import suspendida_desde
from tests.polizas.fabricas import version_minima
from tests.siniestros.fabricas import hace, poliza_en_curso, siniestro


def dia(dias):
    return reloj.hoy() - timedelta(days=dias)


def aviso(equipo, pais="MX"):
    return siniestro(equipo, poliza_en_curso(version=version_minima(pais)), hasta="avisado", ocurrencia=hace(60))


def queja(equipo, caso, recibido, persona=None, tipo="queja"):
    datos = {"tipo": tipo, "canal": "oficina", "recibido": recibido, "texto": f"No me pagan el {caso.folio.lower()}."}
    return recibir_escrito(equipo["capturista"], persona or caso.asegurado, datos)


def responder(equipo, escrito, caso):
    responder_escrito(equipo["administrador"], escrito, {"sentido": "desfavorable", "respuesta": "Está en trámite."})
    caso.refresh_from_db()


def test_la_prescripcion_no_corre_mientras_haya_una_queja_sin_responder(equipo, client):
    caso = aviso(equipo)
    original = caso.prescribe
    primera, segunda = queja(equipo, caso, dia(20)), queja(equipo, caso, dia(12))
    responder(equipo, primera, caso)
    assert (suspendida_desde(caso), caso.prescribe) == (dia(20), original)
    client.force_login(equipo["jefe_siniestros"])
    assert "Prescripción suspendida" in client.get(caso.get_absolute_url()).text
    responder(equipo, segunda, caso)
    assert (suspendida_desde(caso), caso.prescribe) == (None, original + timedelta(days=20))

    responder(equipo, queja(equipo, caso, dia(5)), caso)
    assert caso.prescribe == original + timedelta(days=20)


@pytest.mark.parametrize("porque", ["ajena", "consulta", "colombiana", "prescrita"])
def test_no_toda_queja_suspende(equipo, porque):
    caso = aviso(equipo, "CO" if porque == "colombiana" else "MX")
    original = caso.prescribe
    otra = personas_de(equipo["capturista"], [{"nombre": "Otro Ficticio"}])[0] if porque == "ajena" else None
    with reloj.situado_en(original + timedelta(days=30) if porque == "prescrita" else reloj.hoy()):
        responder(equipo, queja(equipo, caso, dia(10), otra, "consulta" if porque == "consulta" else "queja"), caso)
    assert caso.prescribe == original
