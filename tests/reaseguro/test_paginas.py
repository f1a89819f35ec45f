import json
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.urls import reverse

from nucleo import reloj
from nucleo.dinero import redondear
from nucleo.errores import DatosInvalidos
from polizas.entradas import IncisoPropuesto
from polizas.services.borradores import emitir_borrador
from polizas.services.endosos import preparar_endoso
from reaseguro.models import Contrato, PrimaCedida, Reasegurador
from reaseguro.selectors.coaseguro import cuenta_de_coaseguro
from reaseguro.services.cuentas import liquidar_coaseguro
from tarifas.consola.orden import ejecutar
from tarifas.services.estudios import calcular_estudio, preparar_con_el_ejemplo
from tests.apoyo import vaciar_cola
from tests.polizas import fabricas
from tests.polizas.fabricas import sistema
from tests.reaseguro.fabricas import contrato, panel
from tests.siniestros.fabricas import hace, poliza_en_curso, siniestro


@pytest.fixture
def cliente(client, equipo):
    client.force_login(equipo["reaseguro"])
    return client


def generales():
    anio = reloj.hoy().year
    fechas = {"desde": f"01/01/{anio}", "hasta": f"31/12/{anio}"}
    socio = {"panel-0-reasegurador": panel()[0][0].token, "panel-0-porcentaje": "80"}
    return {"nombre": "Cuota <b>uno</b>", "moneda": "MXN", "base": "suscripcion", "orden": 1, **fechas, **socio}


def test_un_contrato_se_captura_se_dibuja_y_se_aplica_a_la_cartera(cliente):
    poliza = fabricas.poliza()
    cliente.post(reverse("reaseguro:nuevo", args=["cuota_parte"]), generales() | {"terminos-cesion_pct": "50 %"})
    nuevo = Contrato.objects.get()
    cliente.post(reverse("reaseguro:poner_en_vigor", args=[nuevo.token]))
    vaciar_cola()
    assert PrimaCedida.objects.get(contrato=nuevo).importe == 1460
    torre = cliente.get(reverse("reaseguro:programa")).text
    assert "Colocado: 80 %" in torre
    assert "<b>uno" not in torre
    assert "$1,460.00" in cliente.get(nuevo.get_absolute_url()).text
    assert "$1,460.00" in cliente.get(poliza.get_absolute_url()).text
    assert "$1,460.00" in cliente.get(Reasegurador.objects.get().get_absolute_url()).text
    assert "$1,460.00" in cliente.get(reverse("reaseguro:simulacion"), {"contratos": nuevo.token}).text
    assert f"31/12/{reloj.hoy().year + 1}" in cliente.get(reverse("reaseguro:copiar", args=[nuevo.token])).text


def test_capas_encimadas_no_se_guardan(cliente):
    capas = {f"terminos-capas-{n}-{campo}": valor for n in (0, 1) for campo, valor in (("prioridad", 1), ("limite", 4))}
    respuesta = cliente.post(reverse("reaseguro:nuevo", args=["xl_riesgo"]), generales() | capas)
    assert "La capa 2 empieza dentro de la anterior." in respuesta.text
    assert not Contrato.objects.exists()


def test_el_facultativo_se_coloca_desde_la_poliza(cliente):
    poliza = fabricas.poliza()
    datos = {"riesgo": "Inciso 1", "suma_cedida": "182,500", "comision_pct": 10} | generales()
    datos["desde"] = f"{reloj.hoy():%d/%m/%Y}"
    cliente.post(reverse("reaseguro:facultativo", args=[poliza.token]), datos)
    assert PrimaCedida.objects.exclude(contrato=None).values_list("importe", "comision").get() == (1460, 146)


def test_el_facultativo_de_un_inciso_nuevo_se_coloca_desde_el_borrador_de_su_endoso(cliente):
    poliza = fabricas.poliza(coaseguro=[{"aseguradora": "Otra", "participacion_pct": 40}])
    dia, datos = reloj.hoy() + timedelta(30), generales()
    borrador = preparar_endoso(
        sistema(), poliza, dia, "Alta", altas=[IncisoPropuesto({"bien": "Nave", "suma": 900_000})]
    )
    url = reverse("reaseguro:facultativo", args=[borrador.token])
    assert url in cliente.get(borrador.get_absolute_url()).text
    pagina = cliente.get(url).text
    assert "Inciso 2: $540,000.00\xa0MXN de participación propia" in pagina
    assert f"{dia:%d/%m/%Y}" in pagina
    cliente.post(url, datos | {"riesgo": "Inciso 2", "suma_cedida": 540_000, "desde": f"{dia:%d/%m/%Y}"})
    endoso = emitir_borrador(sistema(), borrador)
    cedida = PrimaCedida.objects.exclude(contrato=None).get()
    assert (cedida.inciso.numero, cedida.importe) == (2, redondear(endoso.partidas.get().propio * Decimal("0.8")))


def test_el_agente_no_ve_la_cesion_de_su_poliza(client, equipo):
    hoy = reloj.hoy()
    contrato("cuota_parte", {"cesion_pct": 40}, desde=hoy, hasta=hoy, nombre="Cuota reservada")
    poliza = fabricas.poliza(agente=equipo["agente"].persona)
    vistas = {}
    for rol in ("agente", "suscriptor"):
        client.force_login(equipo[rol])
        vistas[rol] = "Cuota reservada" in client.get(poliza.get_absolute_url()).text
    assert vistas == {"agente": False, "suscriptor": True}


def test_la_cuenta_de_coaseguro_dice_lo_que_debe_cada_aseguradora(cliente, equipo):
    otras = [
        {"aseguradora": nombre, "participacion_pct": pct, "lider": False}
        for nombre, pct in (("Norte", 30), ("Sur", 10))
    ]
    propia = poliza_en_curso(dias=1, coaseguro=otras, agente=equipo["agente"].persona, comision_pct=10)
    pagado = siniestro(equipo, propia, 10_000)
    siniestro(equipo, propia, 1000, "aprobado", hace(horas=2))
    siniestro(equipo, poliza_en_curso(dias=1, coaseguro=[otras[0] | {"lider": True}]), 5000)
    resumen, siniestros, _ = cuenta_de_coaseguro("MXN", date.min, date.max).bloques
    assert resumen.filas == [["Norte", 0, -1095, 109.5, 3000, 0, 2014.5], ["Sur", 0, -365, 36.5, 1000, 0, 671.5]]
    assert [fila[3:] for fila in siniestros.filas] == [[3000, 0], [0, 300], [1000, 0], [0, 100]]
    assert pagado.folio in cliente.get(reverse("reaseguro:coaseguro")).text
    assert cliente.get(reverse("reaseguro:coaseguro"), {"excel": 1}).getvalue()[:2] == b"PK"
    cobro = {"sentido": "cobro", "moneda": "MXN", "importe": "2,014.50", "fecha": reloj.hoy(), "referencia": "SPEI 7"}
    cliente.post(reverse("reaseguro:liquidar_coaseguro"), cobro | {"aseguradora": "Norte"})
    fabricas.poliza(coaseguro=[otras[1] | {"aseguradora": "SUR"}])
    resumen, *_, liquidaciones = cuenta_de_coaseguro("MXN", date.min, date.max).bloques
    assert [(fila[0], fila[-1]) for fila in resumen.filas] == [("Norte", 0), ("SUR", 671.5 - 365)]
    assert liquidaciones.filas == [["Norte", reloj.hoy(), "SPEI 7", 0, 2014.5]]
    with pytest.raises(DatosInvalidos, match="no participa"):
        liquidar_coaseguro(equipo["reaseguro"], "Este", "MXN", Decimal(1), reloj.hoy(), "SPEI 8")


def test_la_simulacion_trae_un_ejemplo_con_su_programa(cliente, equipo):
    estudio = preparar_con_el_ejemplo(equipo["reaseguro"], "reaseguro")
    assert "Exceso por riesgo" in cliente.get(reverse("tarifas:opciones_de_estudio", args=[estudio.token])).text
    assert "inventados" in calcular_estudio(equipo["reaseguro"], estudio, estudio.opciones).origen
    contratos = json.loads(ejecutar(["reaseguro", "--ejemplo", "--json"]).texto)["contratos"]
    assert [float(uno["recuperado"]) for uno in contratos][1:] == [2_300_000, 1_100_000]
