from datetime import timedelta
from decimal import Decimal as D

import pytest
from django.urls import reverse

from nucleo import formato, reloj
from nucleo.models import Aprobacion, Trabajo
from nucleo.services.autoridad import resolver_aprobacion
from nucleo.services.ejecucion import ejecutar_ahora
from polizas.entradas import IncisoPropuesto
from polizas.models import Borrador, Poliza, Solicitud
from polizas.services.cobranza.pagos import pagar_todo
from polizas.services.endosos import endosar, preparar_endoso
from polizas.services.solicitudes import cotizar
from tests.polizas import fabricas
from tests.polizas.fabricas import persona, sistema, version_minima


def dentro_de(dias):
    return reloj.hoy() + timedelta(days=dias)


def ruta(nombre, *args):
    return reverse(f"polizas:{nombre}", args=args)


def texto(respuesta):
    assert respuesta.status_code == 200
    return respuesta.content.decode().replace("\u00a0", " ")


def captura(**campos):
    version_minima()
    return {"inicio": formato.fecha(reloj.hoy()), "incisos": ["1"], "i1-suma": "365,000"} | campos


COTIZAR = "/cotizar/minimo-mx/"


def test_la_prima_y_las_alternativas_aparecen_al_escribir_sin_guardar_nada(como):
    fabricas.poliza([{"serie": "AB-123"}])
    pagina = texto(como("capturista").post(COTIZAR, captura(_vista_previa="1", **{"i1-serie": "ab 123"})))
    assert "$4,234.00" in pagina and "$6,351.00" in pagina and "Elegir Con robo" in pagina
    assert "ya está asegurado en la póliza MIN-000001" in pagina
    assert Solicitud.objects.count() == 1


def test_elegir_una_alternativa_y_duplicar_conservan_lo_escrito(como):
    cliente = como("capturista")
    elegida = cliente.post(COTIZAR, captura(_recargar="alternativa:Con robo")).context["captura"]
    assert elegida.incisos[1]["robo"].value() is True
    pagina = texto(cliente.post(COTIZAR, captura(_recargar="duplicar:1")))
    assert pagina.count('value="365,000"') == 2
    assert 'name="i2-cuota_pct" value="1"' in texto(cliente.post(COTIZAR, captura(_recargar="agregar")))


def test_un_error_queda_junto_al_campo_de_su_inciso(como):
    datos = captura(incisos=["1", "2"], _paso="guardar", **{"i2-suma": "10", "i2-cuota_pct": "60"})
    incisos = como("capturista").post(COTIZAR, datos).context["captura"].incisos
    assert (incisos[1].errors, incisos[2].errors) == ({}, {"cuota_pct": ["La cuota no puede pasar de 50 %."]})
    assert not Solicitud.objects.exists()


def test_un_inicio_retroactivo_pide_el_acuerdo_expreso(como):
    datos = captura(inicio=formato.fecha(dentro_de(-3)), _paso="guardar")
    assert "Confirme que así se acordó" in texto(como("capturista").post(COTIZAR, datos))
    assert como("capturista").post(COTIZAR, datos | {"retroactiva": "on"}).status_code == 302


def test_un_doble_clic_emite_una_sola_poliza(como):
    datos, cliente = captura(contratante=persona().token, _paso="emitir", _envio="x"), como("suscriptor")
    primera, segunda = cliente.post(COTIZAR, datos), cliente.post(COTIZAR, datos)
    assert primera.url == segunda.url == Poliza.objects.get().get_absolute_url()
    assert "$3,650.00" in texto(cliente.get(primera.url))


def test_lo_que_excede_las_facultades_queda_como_solicitud_hasta_que_otro_aprueba(como, equipo):
    datos = captura(contratante=persona().token, _paso="emitir", **{"i1-suma": "200,000,000"})
    cliente = como("suscriptor")
    assert "Espera la aprobación" in texto(cliente.post(COTIZAR, datos, follow=True))
    resolver_aprobacion(equipo["direccion"], Aprobacion.objects.get(), aprobar=True)
    assert "Se emitió la póliza" in texto(cliente.post(ruta("emitir", Solicitud.objects.get().token), follow=True))


def test_de_la_cotizacion_a_la_poliza_sin_volver_a_escribir(como):
    cliente = como("capturista")
    cliente.post(COTIZAR, captura(prospecto="Sr. Ejemplo", plan="trimestral", _paso="guardar"))
    solicitud = Solicitud.objects.get()
    assert "Completar la solicitud" in texto(cliente.get(solicitud.get_absolute_url()))
    assert 'value="365,000.00"' in texto(cliente.get(ruta("editar_solicitud", solicitud.token)))
    datos = captura(contratante=persona().token, plan="trimestral", _paso="solicitar", revision=0)
    cliente.post(ruta("editar_solicitud", solicitud.token), datos)
    assert "Otra persona cambió" in texto(cliente.post(ruta("editar_solicitud", solicitud.token), datos))
    assert cliente.post(ruta("emitir", solicitud.token)).status_code == 403
    cliente = como("suscriptor")
    assert "Recibos y notas de crédito" in texto(cliente.get(ruta("emitir", solicitud.token)))
    cliente.post(ruta("emitir", solicitud.token), {"revision": 1})
    assert Poliza.objects.get().recibos.count() == 4


def test_un_endoso_retroactivo_se_resuelve_y_se_emite_en_pantalla(como):
    poliza, cliente = fabricas.poliza(), como("suscriptor")
    endosar(sistema(), poliza, dentro_de(100), "Ampliación", incisos={1: {"suma": 730_000}})
    paso = cliente.post(ruta("endosar", poliza.token), {"que": "inciso", "inciso": 1, "efecto": dentro_de(50)}).url
    assert 'value="365,000.00"' in texto(cliente.get(paso))
    assert "No cambió ningún dato" in texto(
        cliente.post(paso, {"inciso-suma": "365000", "inciso-bien": "Bodega 1", "motivo": "x"})
    )
    pagina = texto(
        cliente.post(paso, {"inciso-suma": "500000", "inciso-bien": "Bodega 1", "motivo": "Avalúo"}, follow=True)
    )
    assert "Conflictos con endosos posteriores" in pagina and "$730,000.00" in pagina
    borrador = Borrador.objects.get(estado="abierto")
    cliente.post(ruta("resolver_choques", borrador.token), {"1.datos.suma.1": "nuevo"})
    assert "cambió el borrador" in texto(
        cliente.post(ruta("emitir_borrador", borrador.token), {"revision": 0}, follow=True)
    )
    assert "Se emitió END-000002" in texto(
        cliente.post(ruta("emitir_borrador", borrador.token), {"revision": 1}, follow=True)
    )
    consulta = {"dia": dentro_de(200), "dia_antes": dentro_de(200), "tras_antes": 1}
    diferencias = cliente.get(ruta("versiones", poliza.token), consulta).context["diferencias"]
    assert diferencias.filas == [["Inciso 1", "Suma asegurada", "$730,000.00", "$500,000.00"]]


def test_un_endoso_junta_alta_baja_y_cambio_de_titular_y_luego_se_revierte(como):
    poliza, cliente, comprador = fabricas.poliza(3), como("suscriptor"), persona("Beto Muestra")
    cliente.post(ruta("endoso", poliza.token, "baja"), {"numeros": "2 - 3", "motivo": "Venta"})
    borrador = Borrador.objects.get()
    mas = f"?borrador={borrador.token}"
    cliente.post(ruta("endoso", poliza.token, "alta") + mas, {"inciso-suma": "36500"})
    partes = {"contratante": comprador.token, "asegurado": comprador.token, "fin": poliza.dia(poliza.fin)}
    pagina = texto(cliente.post(ruta("endoso", poliza.token, "poliza") + mas, partes, follow=True))
    assert "Beto Muestra" in pagina and "Quitar el inciso 4" in pagina
    cliente.post(ruta("emitir_borrador", borrador.token))
    movimiento = poliza.movimientos.get(numero=1)
    assert movimiento.prima == -7300 + 365
    assert "Se anula: baja" in texto(cliente.post(ruta("revertir", movimiento.token), {"motivo": "Error"}, follow=True))
    cliente.post(ruta("emitir_borrador", Borrador.objects.get(estado="abierto").token))
    poliza.refresh_from_db()
    assert (poliza.prima, poliza.contratante.nombre) == (3 * 3650, "Ana Ejemplo")


def test_cancelar_y_rehabilitar_en_pantalla(como):
    poliza, cliente = fabricas.poliza(inicio=dentro_de(-20)), como("suscriptor")
    pagar_todo(sistema(), poliza)
    datos = {"causa": "aseguradora", "efecto": dentro_de(-10)}
    assert "Con el preaviso" in texto(cliente.post(ruta("cancelar", poliza.token), datos))
    assert "a prorrata" in texto(
        cliente.post(ruta("cancelar", poliza.token), datos | {"causa": "asegurado"}, follow=True)
    )
    cliente.post(ruta("emitir_borrador", Borrador.objects.get().token))
    assert "MIN-000001" in texto(cliente.get(ruta("polizas"), {"estado": "cancelada"}))
    assert "Queda sin cobertura" in texto(cliente.post(ruta("rehabilitar", poliza.token), {"efecto": ""}, follow=True))
    cliente.post(ruta("emitir_borrador", Borrador.objects.get(estado="abierto").token))
    assert "MIN-000001" in texto(cliente.get(ruta("polizas"), {"estado": "vigente"}))


def test_renovar_en_lote_no_se_detiene_por_una_poliza(como):
    with reloj.situado_en(dentro_de(-340)):
        fabricas.poliza()
        fabricas.poliza([{"suma": D(200_000_000)}])
    cliente = como("suscriptor")
    cliente.post(ruta("renovaciones"), {"paso": "emitir"})
    ejecutar_ahora(Trabajo.objects.get(tarea="polizas.renovar"))
    assert Poliza.objects.get(numero="MIN-000003").anterior.numero == "MIN-000001"
    assert "MIN-000002: Se envió a aprobación" in texto(cliente.get(ruta("renovaciones")))


def test_cada_pagina_se_ve_y_un_agente_ajeno_no_la_encuentra(como):
    poliza = fabricas.poliza([IncisoPropuesto({"suma": 1000}, persona("Pía Ficticia")), {}, {}, {}])
    movimiento = endosar(sistema(), poliza, dentro_de(10), "Cambio", incisos={1: {"suma": 2000}})
    borrador = preparar_endoso(sistema(), poliza, dentro_de(20), "Baja", bajas=[2])
    cotizacion = cotizar(sistema(), fabricas.propuesta())
    de_lectura = [
        *(uno.get_absolute_url() for uno in (poliza, poliza.solicitud, cotizacion, movimiento, borrador)),
        poliza.incisos.get(numero=1).get_absolute_url(),
        poliza.movimientos.get(numero=0).get_absolute_url(),
        ruta("inciso_solicitado", poliza.solicitud.token, 1),
        *(ruta(nombre, poliza.token) for nombre in ("versiones", "movimientos")),
    ]
    de_captura = [
        *(ruta(nombre, poliza.token) for nombre in ("endosar", "cancelar")),
        *(ruta("endoso", poliza.token, que) for que in ("poliza", "alta", "baja", "texto", "inciso")),
        *(ruta(nombre, cotizacion.token) for nombre in ("editar_solicitud", "enviar_cotizacion", "retirar")),
        *(ruta(nombre, movimiento.token) for nombre in ("revertir", "entregar")),
    ]
    listas = [ruta(nombre) for nombre in ("polizas", "solicitudes", "cotizaciones", "borradores", "renovaciones")]
    for rol, urls, esperado in (
        ("auditor", de_lectura + listas, 200),
        ("auditor", de_captura, 403),
        ("capturista", [*de_captura, ruta("productos"), "/"], 200),
        ("agente", de_lectura + de_captura, 404),
    ):
        cliente = como(rol)
        assert {url: cliente.get(url).status_code for url in urls} == dict.fromkeys(urls, esperado)
    assert all("MIN-000001" not in texto(como("agente").get(url)) for url in [*listas, "/buscar/?q=ana"])


@pytest.mark.parametrize("buscado", ["min 1", "ÁNA", "EJEA800101AAA", "min-000001/2", "xy9", "pia"])
def test_la_busqueda_encuentra_por_folio_nombre_rfc_certificado_y_serie(como, buscado):
    incisos = [IncisoPropuesto({"suma": 1000, "serie": "XY-987"}, persona("Pía Ficticia")), {}]
    fabricas.poliza(incisos, contratante=persona(identificacion="EJEA800101AAA"))
    assert "MIN-000001" in texto(como("capturista").get(reverse("nucleo:buscar"), {"q": buscado}, follow=True))


def test_la_lista_y_la_poliza_no_consultan_por_renglon(como, django_assert_max_num_queries):
    chica, cliente = fabricas.poliza(2), como("suscriptor")
    cliente.get(chica.get_absolute_url())
    with django_assert_max_num_queries(100) as pocas:
        cliente.get(ruta("polizas"))
        cliente.get(chica.get_absolute_url())
    grande = [fabricas.poliza(cuantos) for cuantos in (1, 1, 60)][-1]
    with django_assert_max_num_queries(len(pocas)):
        cliente.get(ruta("polizas"))
        cliente.get(grande.get_absolute_url())


def test_un_formulario_de_endoso_viejo_no_borra_lo_que_otro_cambio(como):
    poliza = fabricas.poliza()
    endosar(sistema(), poliza, reloj.hoy(), "Ampliación", incisos={1: {"suma": 730_000}})
    datos = {"inciso-suma": "365000", "inciso-domicilio": "Otra calle", "motivo": "Mudanza", "revision": 0}
    assert "Otra persona cambió" in texto(
        como("capturista").post(ruta("endoso", poliza.token, "inciso") + "?inciso=1", datos)
    )


def test_una_agravacion_se_registra_y_se_atiende_en_la_pagina_de_la_poliza(como):
    poliza, cliente = fabricas.poliza(), como("suscriptor")
    datos = {"tipo": "agravacion", "detalle": "Guarda pólvora.", "recibido": f"{dentro_de(-1)}T10:00"}
    assert "Decidir si se rescinde" in texto(cliente.post(ruta("registrar_aviso", poliza.token), datos, follow=True))
    atendida = cliente.post(ruta("atender_plazo", poliza.token), {"clave": "agravacion.0"}, follow=True)
    assert "Dar por atendido" not in texto(atendida)


def test_una_colectiva_grande_espera_su_archivo_y_se_emite_en_segundo_plano(como, monkeypatch):
    datos = captura(contratante=persona().token, _paso="archivo", **{"i1-suma": ""})
    assert "Cargar bienes en COT-000001" in texto(como("capturista").post(COTIZAR, datos, follow=True))
    assert "Faltan los incisos" in texto(como("capturista").get(Solicitud.objects.get().get_absolute_url()))
    monkeypatch.setattr("polizas.views.solicitudes.EMISION_EN_LINEA", 20)
    solicitud, cliente = fabricas.solicitud(21), como("suscriptor")
    datos = {"inicio": reloj.hoy(), "plan": "semestral", "contratante": solicitud.contratante.token, "_paso": "guardar"}
    assert "que se conservan" in texto(cliente.get(ruta("editar_solicitud", solicitud.token)))
    cliente.post(ruta("editar_solicitud", solicitud.token), datos)
    assert "Emisión de SOL-000001" in texto(cliente.post(ruta("emitir", solicitud.token), follow=True))
    ejecutar_ahora(Trabajo.objects.get(tarea="polizas.emitir"))
    assert (Poliza.objects.get().prima, Poliza.objects.get().pagos) == (21 * 3650, 2)
