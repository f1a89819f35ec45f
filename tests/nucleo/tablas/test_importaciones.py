from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from nucleo.campos import Campo
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.importaciones import TIPOS, Importado, TipoDeImportacion, url_de_importacion
from nucleo.models import Importacion, Municipio, Oficina, ValorDeSerie
from nucleo.permisos import ADMINISTRAR
from nucleo.services.importaciones import confirmar, responder, subir_archivo
from tests.apoyo import a_la_vez, vaciar_cola

OFICINAS = b"nombre,ciudad\nUno,Leon\nDos,Tepic\n"


def _abrir_oficinas(carga):
    for fila in carga.filas:
        if Oficina.objects.filter(nombre=fila["nombre"]).exists():
            raise ErrorDeNegocio(f"Ya existe {fila['nombre']}.")
        Oficina.objects.create(**fila)
    return Importado("Listo.")


@pytest.fixture
def tipo(monkeypatch):
    esquema = (Campo("nombre", "Nombre"), Campo("ciudad", "Ciudad"))
    monkeypatch.setitem(
        TIPOS, "oficinas", TipoDeImportacion("oficinas", "Oficinas", ADMINISTRAR, esquema, _abrir_oficinas)
    )
    return TIPOS["oficinas"]


@pytest.fixture
def admin(equipo):
    return equipo["administrador"]


def abiertas():
    return Oficina.objects.filter(nombre__in=["Uno", "Dos"]).count()


def test_revisar_no_guarda_y_confirmar_dos_veces_importa_una(admin, tipo):
    una = subir_archivo(admin, tipo, "o.csv", OFICINAS)
    assert (una.estado, abiertas()) == ("lista", 0)
    assert [confirmar(admin, una).estado, confirmar(admin, una).estado, abiertas()] == ["terminada", "terminada", 2]
    with pytest.raises(Conflicto):
        responder(admin, una)


def test_si_una_fila_falla_al_confirmar_no_queda_ninguna(admin, tipo):
    una = subir_archivo(admin, tipo, "o.csv", OFICINAS)
    Oficina.objects.create(nombre="Dos")
    assert (confirmar(admin, una).revision["mensaje"], abiertas()) == ("Ya existe Dos.", 1)
    with pytest.raises(Conflicto):
        confirmar(admin, una)


def test_un_archivo_grande_va_a_un_trabajo_que_vuelve_a_mirar_el_permiso(admin, tipo, monkeypatch):
    monkeypatch.setitem(TIPOS, tipo.clave, replace(tipo, bytes_sin_trabajo=1))
    una = subir_archivo(admin, tipo, "o.csv", OFICINAS)
    assert una.estado == "en_revision"
    vaciar_cola()
    assert confirmar(admin, una).estado == "confirmada"
    admin.roles = ["auditor"]
    admin.save()
    vaciar_cola()
    una.refresh_from_db()
    assert (una.estado, abiertas()) == ("rechazada", 0)


def test_el_permiso_es_del_tipo_y_la_importacion_es_de_quien_la_subio(client, equipo, admin, tipo):
    with pytest.raises(SinPermiso):
        subir_archivo(equipo["actuario"], tipo, "o.csv", OFICINAS)
    url = subir_archivo(admin, tipo, "o.csv", OFICINAS).get_absolute_url()
    client.force_login(equipo["actuario"])
    assert client.get(url).status_code == 404
    assert client.get(url_de_importacion(tipo) + "?plantilla=1").status_code == 403
    client.force_login(equipo["auditor"])
    assert client.get(url).status_code == 200
    assert client.post(f"{url}confirmar/").status_code == 403


def test_las_columnas_se_asignan_a_mano_sin_repetir(admin, tipo):
    una = subir_archivo(admin, tipo, "o.csv", OFICINAS.replace(b"nombre,ciudad", b"sucursal,plaza"))
    assert una.estado == "columnas"
    with pytest.raises(DatosInvalidos):
        responder(admin, una, columnas={"nombre": 0, "ciudad": 0})
    confirmar(admin, responder(admin, una, columnas={"nombre": 0, "ciudad": 1}))
    assert Oficina.objects.get(nombre="Dos").ciudad == "Tepic"


def subir_en_pantalla(client, url, texto):
    return client.post(url, {"archivo": SimpleUploadedFile("a.csv", texto.encode())}, follow=True)


def test_una_serie_dudosa_se_pregunta_y_repetir_el_archivo_se_avisa(client, admin):
    client.force_login(admin)
    url, texto = url_de_importacion("serie", "trm"), "Fecha;Valor\n02/01/2026;4.100\n"
    respuesta = subir_en_pantalla(client, url, texto)
    assert "¿Qué signo separa los decimales" in respuesta.text
    aqui = respuesta.request["PATH_INFO"]
    assert "Totales de control" in client.post(f"{aqui}responder/", {"respuesta": "coma"}, follow=True).text
    client.post(f"{aqui}confirmar/")
    assert ValorDeSerie.objects.get(serie="trm").valor == 4100
    otra = subir_en_pantalla(client, url, texto).request["PATH_INFO"]
    pagina = client.post(f"{otra}responder/", {"respuesta": "punto"}, follow=True).text
    assert "ya se importó" in pagina
    assert "de 4,100 a 4.1" in pagina


def test_los_municipios_recuperan_sus_ceros_y_pierden_sus_asteriscos(client, admin):
    client.force_login(admin)
    url = url_de_importacion("municipios", "CO")
    encabezado = "Cod. Departamento,Nombre Departamento,Cod. Municipio,Nombre Municipio\n"
    assert "cinco cifras" in subir_en_pantalla(client, url, encabezado + "5,ANTIOQUIA,X1,MEDELLÍN").text
    aqui = subir_en_pantalla(client, url, encabezado + "5,ANTIOQUIA,5001,MEDELLÍN *").request["PATH_INFO"]
    client.post(f"{aqui}confirmar/")
    assert list(Municipio.objects.values_list("clave", "nombre")) == [("05001", "MEDELLÍN")]
    assert "05001" in client.get("/municipios/?pais=CO&q=medellin").text


def test_se_captura_y_se_quita_un_valor_y_un_feriado(client, admin):
    client.force_login(admin)
    assert "8.5" in client.post("/series/udi/valor/", {"fecha": "02/01/2026", "valor": "8.5"}, follow=True).text
    assert "Atrasada" in client.get("/series/").text
    client.post("/series/udi/valor/?dia=2026-01-02", {"quitar": 1})
    assert not ValorDeSerie.objects.exists()
    assert "Elección" in client.post("/calendario/dia/", {"dia": "08/06/2027", "nombre": "Elección"}, follow=True).text
    assert "Elección" not in client.post("/calendario/dia/?dia=2027-06-08", {"quitar": 1}, follow=True).text


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_dos_confirmaciones_a_la_vez_importan_una_vez(admin, tipo):
    subir_archivo(admin, tipo, "o.csv", OFICINAS)
    resultados = a_la_vez(*[lambda: confirmar(admin, Importacion.objects.get())] * 2)
    assert ([una.estado for una in resultados], abiertas()) == (["terminada"] * 2, 2)
