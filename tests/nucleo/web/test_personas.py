from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from nucleo.errores import DatosInvalidos
from nucleo.models import Archivo, Persona
from nucleo.models.catalogos import Municipio
from nucleo.services.directorio import personas_de
from nucleo.services.expedientes import fijar_regla, impedimentos_de
from nucleo.services.fichas import version_de
from nucleo.services.personas import editar_persona, esquema_de_persona, registrar_persona
from tests.nucleo.web.formularios import reenviar, valores_de

RFC = "GODE561231GR8"


@pytest.fixture
def capturista(client, equipo):
    client.force_login(equipo["capturista"])
    return client


@pytest.fixture
def ana(equipo):
    return registrar_persona(equipo["capturista"], {"nombre": "Ana Núñez Ejemplo", "identificacion": RFC})


@pytest.mark.parametrize(
    "datos",
    [
        {"identificacion": "XAXX010101000"},
        {"identificacion": "gode-561231-gr8", "curp": "BOXW310820HNERXN09"},
        {"cuenta_bancaria": "032 180 00011835971 9"},
        {"pais": "CO", "tipo": "moral", "identificacion": "800.197.268-4"},
        {"pais": "CO", "identificacion": "1020304050"},
    ],
)
def test_identificadores_validos(equipo, datos):
    persona = registrar_persona(equipo["capturista"], {"nombre": "Ana Ejemplo", **datos})
    assert (persona.identificacion + persona.cuenta_bancaria).isalnum()


@pytest.mark.parametrize(
    ("datos", "campo"),
    [
        ({"identificacion": "GODE561331GR8"}, "identificacion"),
        ({"tipo": "moral", "identificacion": RFC}, "identificacion"),
        ({"curp": "BOXW310820HNERXN08"}, "curp"),
        ({"cuenta_bancaria": "032180000118359718"}, "cuenta_bancaria"),
        ({"pais": "CO", "identificacion": "800197268-5"}, "identificacion"),
        ({"correo": "ana@"}, "correo"),
        ({"telefono": "5" * 41}, "telefono"),
    ],
)
def test_identificadores_invalidos(equipo, datos, campo):
    with pytest.raises(DatosInvalidos) as rechazo:
        registrar_persona(equipo["capturista"], {"nombre": "Ana Ejemplo", **datos})
    assert list(rechazo.value.errores) == [campo]


def test_un_digito_verificador_de_rfc_distinto_solo_se_advierte(capturista):
    pagina = capturista.post("/personas/nueva/", {"nombre": "Ana", "identificacion": "GODE561231GR9"}, follow=True)
    assert "El dígito verificador del RFC no coincide" in pagina.text


def test_un_duplicado_se_senala_y_se_puede_confirmar(capturista, ana):
    datos = {"nombre": "Ana N.", "identificacion": RFC.lower()}
    html = capturista.post("/personas/nueva/", datos).text
    assert "Ya se registró a «Ana Núñez Ejemplo»" in html
    assert 'type="checkbox" name="es_otra"' in html
    assert "Posible duplicado" in capturista.post("/personas/nueva/", datos | {"es_otra": "on"}, follow=True).text
    assert "1–2 de 2" in capturista.get("/personas/", {"grupo": "duplicados"}).text


def test_el_segundo_editor_no_borra_al_primero(capturista, ana):
    url = reverse("nucleo:editar_persona", args=[ana.token])
    leido = valores_de(capturista.get(url))
    capturista.post(url, leido | {"telefono": "111"})
    assert "Alguien más cambió" in capturista.post(url, leido | {"domicilio": "Calle 2"}).text
    assert Persona.objects.values_list("telefono", "domicilio").get(pk=ana.pk) == ("111", "")


def test_un_agente_no_encuentra_a_quien_no_es_su_cliente(client, equipo, ana):
    client.force_login(equipo["agente"])
    for ruta in ("/personas/", "/buscar/?q=nunez", "/sugerencias/personas/?q=nunez"):
        assert "Ana N" not in client.get(ruta).text
    assert client.get(ana.get_absolute_url()).status_code == 404
    html = client.post("/personas/nueva/", {"nombre": "Otra", "identificacion": RFC}).text
    assert "Ya se registró a otra persona" in html
    client.post("/personas/nueva/", {"nombre": "Mi cliente", "es_agente": "on"})
    assert "Mi cliente" in client.get("/personas/").text
    assert not Persona.objects.get(nombre="Mi cliente").es_agente


def test_un_agente_no_cambia_la_cuenta_a_la_que_se_paga_a_su_cliente(equipo):
    cliente = registrar_persona(equipo["agente"], {"nombre": "Mi cliente"})
    datos = {"nombre": "Mi cliente", "cuenta_bancaria": "032180000118359719"}

    def editar(quien):
        version = version_de(esquema_de_persona(equipo[quien]), cliente)
        return editar_persona(equipo[quien], cliente, datos, version)

    with pytest.raises(DatosInvalidos, match="solo la aseguradora"):
        editar("agente")
    assert editar("capturista").cuenta_bancaria == datos["cuenta_bancaria"]
    datos["telefono"] = "444 000 0001"
    assert editar("agente").telefono == datos["telefono"]


@pytest.mark.parametrize("texto", ["NUNEZ ana", "gode-561231"])
def test_la_busqueda_ignora_acentos_mayusculas_y_orden(capturista, ana, texto):
    assert ana.get_absolute_url() in capturista.get("/buscar/", {"q": texto}).text


def test_las_sugerencias_empiezan_por_quien_se_llama_asi(capturista, equipo, ana):
    personas_de(equipo["capturista"], [{"nombre": "Adriana Muestra"}, {"nombre": "Alma Ana Muestra"}])
    opciones = capturista.get("/sugerencias/personas/?q=ana").json()["opciones"]
    assert [opcion["texto"].split()[0] for opcion in opciones] == ["Ana", "Alma", "Adriana"]


def test_los_municipios_se_sugieren_solo_si_hay_catalogo(capturista):
    assert capturista.get("/sugerencias/municipios/?q=rio").json() == {"opciones": []}
    Municipio.objects.create(pais="MX", clave="24024", nombre="Ríoverde", estado="S.L.P.", busqueda="rioverde s.l.p.")
    (opcion,) = capturista.get("/sugerencias/municipios/?q=RÍO").json()["opciones"]
    assert opcion == {"valor": "Ríoverde", "texto": "Ríoverde, S.L.P."}


def test_la_lista_ordena_pagina_y_exporta_con_las_mismas_consultas(capturista, equipo):
    def consultas():
        with CaptureQueriesContext(connection) as hechas:
            capturista.get("/personas/")
        return len(hechas)

    con_una = consultas()
    personas_de(equipo["capturista"], [{"nombre": f"=Cliente {n:04}"} for n in range(1100)])
    assert consultas() == con_una
    assert "1–50 de más de 1,000" in capturista.get("/personas/").text
    ultima = capturista.get("/personas/", {"q": "cliente", "orden": "-nombre", "pagina": "22"}).text
    assert "1,051–1,100 de 1,100" in ultima
    assert "=Cliente 0000" in ultima
    libro = openpyxl.load_workbook(BytesIO(capturista.get("/personas/?q=cliente+109&exportar=xlsx").content))
    celdas = [fila[0] for fila in libro.active.iter_rows() if "Cliente" in str(fila[0].value)]
    assert len(celdas) == 11
    assert {celda.data_type for celda in celdas} == {"s"}


@pytest.mark.parametrize("consulta", ["pagina=-1", "pagina=²", "pagina=99999999", "orden=password", "tipo=x", "q=%00"])
def test_una_direccion_absurda_no_rompe_la_lista(capturista, consulta):
    assert capturista.get(f"/personas/?{consulta}").status_code == 200


def test_el_expediente_se_exige_desde_el_umbral_y_sus_papeles_son_privados(capturista, equipo, ana):
    assert impedimentos_de(ana, Decimal(10**9), "MXN") == []
    fijar_regla(equipo["administrador"], {"exigidos": ["ocupacion", "representante"], "umbral_mxn": 5000})
    assert impedimentos_de(ana, Decimal(4999), "MXN") == []
    assert impedimentos_de(ana, Decimal(5000), "MXN")[0].endswith(": Ocupación o giro.")
    papel = SimpleUploadedFile("credencial.pdf", b"%PDF-1.4 muestra %%EOF")
    reenviar(capturista, reverse("nucleo:expediente", args=[ana.token]), {"ocupacion": "Agricultora", "papeles": papel})
    assert impedimentos_de(ana, Decimal(5000), "MXN") == []
    url = Archivo.objects.get().get_absolute_url()
    assert capturista.get(url)["Content-Disposition"].startswith("attachment")
    capturista.force_login(equipo["ajustador"])
    assert capturista.get(url).status_code == 404
    assert "Agricultora" not in capturista.get(ana.get_absolute_url()).text


def test_lo_reservado_detiene_el_negocio_sin_que_nadie_mas_lo_vea(client, equipo, ana):
    url = reverse("nucleo:reservado", args=[ana.token])
    client.force_login(equipo["administrador"])
    reenviar(client, url, {"riesgo": "alto", "listas": "aparece", "consultada": "01/01/2026", "notas": "Sospecha"})
    assert "Notas: Sospecha" in client.get(url).text
    (motivo,) = impedimentos_de(ana, Decimal(1), "MXN")
    assert "lista" not in motivo
    client.force_login(equipo["auditor"])
    assert client.get(url).status_code == 403
    for ruta in (ana.get_absolute_url(), "/bitacora/"):
        html = client.get(ruta).text
        assert "Sospecha" not in html
        assert "reservad" not in html
