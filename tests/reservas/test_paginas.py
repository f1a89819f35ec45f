import json
import re
from datetime import date, datetime, time
from html import unescape
from io import StringIO

import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from nucleo.dinero import CERO
from nucleo.models import Trabajo
from nucleo.reloj import situado_en
from nucleo.services.ejecucion import ejecutar_ahora
from polizas.services.cobranza.pagos import pagar_todo
from reservas.calculo.conceptos import Concepto as C
from reservas.calculo.conceptos import Segmento, total
from reservas.calculo.estudio_ibnr import IBNR
from reservas.models import Apunte, Conciliacion, Valuacion
from reservas.selectors.libros import FUENTES, lineas_de
from reservas.services.criterios import fijar_criterio
from reservas.views.informes import VISTAS
from siniestros.models import Estado
from tarifas.models import Estudio
from tests.apoyo import enviar
from tests.polizas import fabricas
from tests.reservas.apoyo import calculada, cerrar, correr
from tests.siniestros.fabricas import siniestro


def url(nombre, *args):
    return reverse(f"reservas:{nombre}", args=args)


def test_del_criterio_al_cierre_aprobado(client, equipo, negocio):
    client.force_login(equipo["actuario"])
    assert "Correr el cierre de febrero de 2027" in client.get("/").text
    assert "Fondo de Aseg" in enviar(client, url("criterio") + "?segmento=MXN:110", mes="2027-01-01", en_curso="fondo")
    apunte = {"segmento": "MXN:", "mes": "2027-01-01", "concepto": "operacion", "importe": "50", "motivo": "Renta"}
    assert "$50.00" in enviar(client, url("apuntar"), **apunte)
    assert "102-01" in enviar(client, url("cuenta", "bancos"), numero="102-01", nombre="Bancos")
    assert "<progress" in enviar(client, url("cerrar"), mes="2027-01-01")
    cierre = calculada(Valuacion.objects.get())
    client.force_login(equipo["administrador"])
    assert "El mes quedó cerrado" in enviar(client, url("aprobar", cierre.token))
    assert "$1,503.00" in client.get(url("tablero")).text
    assert "Cuadra" in client.get(Conciliacion.objects.get().get_absolute_url()).text
    client.force_login(equipo["agente"])
    assert client.get(cierre.get_absolute_url()).status_code == 403


def test_cada_cifra_lleva_a_renglones_que_la_suman(client, equipo, negocio):
    cierre = cerrar(equipo, date(2027, 1, 1))
    client.force_login(equipo["auditor"])
    enlaces = set()
    for vista in VISTAS:
        enlaces |= set(
            re.findall(r'href="([^"]*/detalle/[^"]*MXN)"', client.get(url("informe", cierre.token, vista)).text)
        )
        assert client.get(url("informe", cierre.token, vista), {"exportar": "xlsx"}).content.startswith(b"PK")
    assert len(enlaces) > 10
    for enlace in enlaces:
        pagina = client.get(unescape(enlace)).text
        assert "<table" in pagina, enlace
    for concepto, importe in total(cierre.libro, "MXN").items():
        if fuentes := [una for una in FUENTES.values() if concepto in una.importes(cierre.corte)]:
            lineas = [lineas_de(una, concepto, cierre.corte, "MXN", None) for una in fuentes]
            assert sum((linea.aporte for suyas in lineas for linea in suyas), CERO) == importe


@pytest.fixture
def con_historia(equipo):
    """Each month from January to April has a loss of 100 known at once, and one of 50 reported a month late."""
    with situado_en(date(2027, 1, 1)):
        poliza = fabricas.poliza()
        pagar_todo(equipo["cobranza"], poliza)
    for mes, aviso, perdida in [(m, m, 100) for m in (1, 2, 3, 4)] + [(m, m + 1, 50) for m in (1, 2, 3)]:
        with situado_en(date(2027, aviso, 20)):
            ocurrencia = timezone.make_aware(datetime.combine(date(2027, mes, perdida // 10), time(12)))
            siniestro(equipo, poliza, perdida, Estado.APROBADO, ocurrencia)
    with situado_en(date(2027, 5, 5)):
        yield poliza


def test_del_libro_al_ibnr_y_al_borrador_de_tarifa(client, equipo, con_historia):
    client.force_login(equipo["actuario"])
    consulta = "?cartera=MXN:110&meses=1"
    pagina = client.get(url("triangulos") + consulta).text
    assert "faltan $50.00" in pagina and "50.00\u00a0%" in pagina  # ultimate 600, earned 1,200
    assert "historia suficiente" in client.get(url("triangulos") + "?cartera=MXN:110&meses=12").text
    assert "Escriba el motivo" in client.get(url("triangulos") + consulta + "&cola=1.1").text

    fijar_criterio(
        equipo["actuario"],
        Segmento("MXN", "110"),
        date(2027, 4, 1),
        {"en_curso": "retenida", "ibnr": "cadena", "meses": "1"},
    )
    assert total(correr(equipo, date(2027, 4, 1)).libro, "MXN")[C.IBNR] == 50
    enviar(client, url("adoptar") + consulta + "&cola=1.1&motivo=Juicios")
    assert (Apunte.objects.get().importe, Apunte.objects.get().estudio.opciones["motivo"]) == (110, "Juicios")

    assert "-20.00" in enviar(client, url("indicar") + consulta, gastos_pct="30", utilidad_pct="7.5")
    estudio = Estudio.objects.get(metodo="indicacion")
    enviar(client, reverse("tarifas:borrador_de_estudio", args=[estudio.token]), base="minimo-mx:1")
    borrador = estudio.versiones.get()
    enviar(client, reverse("tarifas:medir", args=["minimo-mx", borrador.numero]))
    ejecutar_ahora(Trabajo.objects.latest("pk"))
    assert "-$730.00" in client.get(f"{borrador.get_absolute_url()}cambios/").text


@pytest.mark.parametrize("forma", ["larga", "ancha"])
def test_el_comando_lee_las_dos_formas_del_triangulo(tmp_path, forma):
    celdas = IBNR.ejemplo()
    if forma == "larga":
        lineas = ["origin,development_months,valuation_year,cumulative"]
        lineas += [f"{uno['origen']},{uno['desarrollo']},2010,{uno['acumulado']}" for uno in celdas]
    else:
        lineas = [",".join(["Año", *map(str, range(12, 121, 12))])]
        for origen in map(str, range(2001, 2011)):
            lineas.append(",".join([origen, *(str(uno["acumulado"]) for uno in celdas if uno["origen"] == origen)]))
    (archivo := tmp_path / "triangulo.csv").write_text("\n".join(lineas))
    call_command("estudio", "ibnr", str(archivo), "--json", stdout=(salida := StringIO()))
    datos = json.loads(salida.getvalue())
    assert (round(datos["ibnr"], 2), round(datos["error_estandar"], 2)) == (18680855.61, 2447094.86)
