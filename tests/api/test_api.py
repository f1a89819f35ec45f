import re
from datetime import timedelta
from uuid import uuid4

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from nucleo import reloj
from nucleo.api.operaciones import OPERACIONES
from nucleo.models import Alcance, Aprobacion, ClaveDeApi, Documento, Trabajo
from nucleo.services.autoridad import resolver_aprobacion
from polizas.models import Pago, Poliza
from reservas.selectors.conciliacion import fallas
from tests.api.conftest import Api
from tests.apoyo import vaciar_cola
from tests.polizas import fabricas
from tests.siniestros.fabricas import hace, poliza_en_curso, siniestro


def propuesta(suma="365000.00", **resto):
    fabricas.version_minima()
    return {"producto": "minimo-mx", "inicio": reloj.hoy(), "incisos": [{"datos": {"suma": suma}}], **resto}


def ruta_de(operacion, id_=None):
    return re.sub(r"<(\w+):\w+>", lambda parte: str(id_ or uuid4()) if parte[1] == "uuid" else "1", operacion.ruta)


def test_el_administrador_crea_una_clave_que_se_ve_una_vez_y_la_revoca(client, equipo):
    client.force_login(equipo["administrador"])
    datos = {"titular": equipo["auditor"].pk, "nombre": "Contabilidad", "alcances": ["polizas:leer"]}
    secreto = re.search(r"amparo_[\w-]{43}", client.post(reverse("nucleo:nueva_clave"), datos).text)[0]
    assert secreto not in client.get(reverse("nucleo:claves")).text + str(ClaveDeApi.objects.values().get())
    assert Api(secreto).leer("polizas/")["results"] == []
    client.post(reverse("nucleo:revocar_clave", args=[ClaveDeApi.objects.get().token]))
    assert Api(secreto).leer("polizas/", 401)["codigo"] == "sin_clave"


def test_toda_operacion_exige_clave_alcance_y_rol(client, equipo, api):
    client.force_login(equipo["direccion"])
    reverse("api:docs")
    sin = {alcance: api("direccion", set(Alcance.values) - {alcance}) for alcance in Alcance}
    auditor = api("auditor")
    assert len(OPERACIONES) > 50
    for una in OPERACIONES:
        ruta = f"/api/v1/{ruta_de(una)}"
        assert client.generic(una.metodo, ruta).status_code == 401, ruta
        assert sin[una.alcance].generic(una.metodo, ruta).status_code == 403, ruta
        if una.alcance.endswith(":escribir"):
            assert auditor.generic(una.metodo, ruta).status_code == 403, ruta


def test_un_agente_no_alcanza_lo_ajeno_cambiando_el_id(equipo, api):
    ajena = poliza_en_curso()
    caso = siniestro(equipo, ajena)
    ajenos = [ajena, ajena.solicitud, ajena.contratante, ajena.movimientos.get(), caso, caso.finiquitos.get()]

    ajenos += [Pago.objects.get(), Documento.objects.filter(tipo="poliza").get(), Trabajo.objects.first()]
    agente = api("agente")
    for una in OPERACIONES:
        if una.paginada and "<" not in una.ruta and una.ruta != "productos/":
            respuesta = agente.get(f"/api/v1/{una.ruta}")
            assert not any(str(uno.token) in respuesta.text for uno in ajenos), una.ruta
        for registro in ajenos if "<uuid" in una.ruta else ():
            cuerpo = {"efecto": reloj.hoy(), "motivo": "Prueba"} if "endosos" in una.ruta else {}
            llamar = agente.get if una.metodo == "GET" else lambda r, c=cuerpo: agente.post(r, c, "application/json")
            assert llamar(f"/api/v1/{ruta_de(una, registro.token)}").status_code in (400, 403, 404), una.ruta
    respuesta = agente.enviar("solicitudes/", propuesta(contratante=ajena.contratante.token), 400)
    assert list(respuesta["errores"]) == ["contratante"]


def test_la_clave_de_idempotencia_paga_una_vez(api):
    ruta, cobranza = f"polizas/{fabricas.poliza().token}/pagos/", api("cobranza")
    cobranza.enviar(ruta, {"importe": "-1.00"}, 400, clave="uno")
    primero = cobranza.enviar(ruta, {"importe": 1000.10}, clave="uno")
    assert cobranza.enviar(ruta, {"importe": 1000.10}, clave="uno") == primero
    assert cobranza.enviar(ruta, {"importe": "5.00"}, 409, clave="uno")["codigo"] == "conflicto"
    assert (primero["importe"], Pago.objects.count()) == ("1000.10", 1)
    assert cobranza.enviar(f"pagos/{primero['id']}/revertir/", {"motivo": "Sin fondos"})["revertido"]


def test_un_dato_malo_o_desconocido_se_nombra(api):
    capturista = api("capturista")
    assert capturista.enviar("precios/", propuesta())["cargo"]["total"] == "4234.00"
    assert "mayor que cero" in capturista.enviar("precios/", propuesta("-1"), 400)["errores"]["incisos.1.suma"]
    assert capturista.enviar("precios/", propuesta(plna="mensual"), 400)["errores"] == {"plna": "No existe este dato."}
    assert capturista.enviar("precios/", "{", 400)["codigo"] == "peticion_invalida"
    assert capturista.leer("polizas/no-es-un-id/", 404)["codigo"] == "no_existe"


def test_pasarse_del_limite_espera_la_aprobacion_de_otro(equipo, api):
    suscriptor = api("suscriptor")
    solicitud = suscriptor.enviar("solicitudes/", propuesta("900000000.00", contratante=fabricas.persona().token))
    ruta = f"solicitudes/{solicitud['id']}/emitir/"
    assert suscriptor.enviar(ruta, estado=409, clave="k")["codigo"] == "requiere_aprobacion"
    resolver_aprobacion(equipo["direccion"], Aprobacion.objects.get(), True)
    assert suscriptor.enviar(ruta, clave="k")["numero"] == Poliza.objects.get().numero


def test_un_endoso_fuera_de_secuencia_se_preve_se_resuelve_y_se_emite(api):
    poliza, suscriptor = fabricas.poliza(), api("suscriptor")

    def preparar(dias, suma):
        cambio = {"motivo": "Aumento", "incisos": [{"numero": 1, "datos": {"suma": suma}}]}
        return suscriptor.enviar(f"polizas/{poliza.token}/endosos/", cambio | {"efecto": reloj.hoy() + timedelta(dias)})

    viejo, primero = preparar(300, "1.00"), preparar(200, "730000.00")
    assert suscriptor.enviar(f"borradores/{primero['id']}/emitir/")["prima"] == primero["prima"]
    suscriptor.enviar(f"borradores/{viejo['id']}/emitir/", estado=409)
    anterior = preparar(100, "500000.00")
    suscriptor.enviar(f"borradores/{anterior['id']}/emitir/", estado=422)
    decision = {"prevalece_el_nuevo": {anterior["choques"][0]["clave"]: True}}
    assert suscriptor.enviar(f"borradores/{anterior['id']}/choques/", decision)["vetos"] == []
    suscriptor.enviar(f"borradores/{anterior['id']}/emitir/")
    (inciso,) = suscriptor.leer(f"polizas/{poliza.token}/incisos/", en=hace(-250).isoformat())["results"]
    assert inciso["suma_asegurada"] == "500000.00"
    baja = suscriptor.enviar(f"polizas/{poliza.token}/cancelacion/", {"causa": "inicio", "motivo": "Error"})
    suscriptor.enviar(f"borradores/{baja['id']}/emitir/")
    assert suscriptor.leer(f"polizas/{poliza.token}/")["prima"] == "0.00"


def test_un_siniestro_va_del_aviso_al_pago_y_a_las_reservas(api):
    jefe, ajustador, actuario = api("jefe_siniestros"), api("ajustador"), api("actuario")
    aviso = {"poliza": poliza_en_curso().token, "incisos": [1], "ocurrencia": hace(1), "causa": "incendio"}
    ruta = f"siniestros/{jefe.enviar('siniestros/', aviso)['id']}/"
    jefe.enviar(f"{ruta}asignar/", {"ajustador": "ajustador@example.com"})
    expediente = ajustador.enviar(f"{ruta}estimar/", {"perdida": "90000.00"})
    assert (expediente["reserva"], expediente["campos_de_ajuste"][0]["clave"]) == ("90000.00", "perdida")
    valuacion = actuario.enviar("reservas/", {"corte": reloj.hoy()})
    vaciar_cola()
    importes = {uno["concepto"]: uno["importe"] for uno in actuario.leer(f"reservas/{valuacion['id']}/")["importes"]}
    assert importes["pendientes"] == "90000.00"
    ajuste = ajustador.enviar(f"{ruta}ajustes/", {"datos": {"perdida": "80000.00"}})
    jefe.enviar(f"ajustes/{ajuste['id']}/aprobar/")
    finiquito = jefe.enviar(f"{ruta}finiquitos/")
    jefe.enviar(f"finiquitos/{finiquito['id']}/aceptar/", {"aceptante": "Ana Ejemplo"})
    (orden,) = jefe.enviar(f"finiquitos/{finiquito['id']}/ordenes/")["ordenes"]
    assert api("cobranza").enviar(f"ordenes/{orden['id']}/pagar/")["pagado"] == "80000.00"
    assert (jefe.leer(ruta)["estado"], fallas()) == ("cerrado", [])


@pytest.mark.parametrize("lista", ["polizas/", "solicitudes/", "recibos/", "pagos/"])
def test_las_listas_se_paginan_sin_una_consulta_por_renglon(api, lista, django_assert_max_num_queries):
    for _ in range(5):
        poliza_en_curso()
    auditor = api("auditor")
    with django_assert_max_num_queries(3):
        pagina = auditor.leer(lista, por_pagina=4)
    assert (len(pagina["results"]), len(auditor.get(pagina["next"]).json()["results"])) == (4, 1)


def test_cada_clave_tiene_su_cupo_por_minuto(api, settings):
    settings.AMPARO_API_POR_MINUTO = 2
    una, otra = api("auditor"), api("auditor")
    with time_machine.travel(timezone.now().replace(second=20), tick=False) as tiempo:
        respuestas = [una.get("/api/v1/polizas/") for _ in range(3)]
        assert [respuesta.status_code for respuesta in respuestas] == [200, 200, 429]
        assert respuestas[2]["Retry-After"] == "40"
        otra.leer("polizas/")
        tiempo.shift(40)
        una.leer("polizas/")
