from decimal import Decimal
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from nucleo.campos import Campo
from nucleo.importaciones import url_de_importacion
from nucleo.models import Documento, Empresa, Importacion
from nucleo.tablas.archivo import abrir
from tarifas import puntos
from tarifas.calculo.contenido import tablas_editables
from tarifas.calculo.impacto import TRAMOS, Recalculo, resumir
from tarifas.contrato import registro
from tarifas.extensiones.importaciones import PARAMETROS, TABLA, clave_de_destino
from tarifas.models import Estudio, Version
from tarifas.selectors.comparacion import diferencias, medicion_de
from tarifas.selectors.versiones import faltas_de, tarifa_de
from tarifas.services.edicion import editar_parametros, reemplazar_tabla
from tarifas.services.estudios import calcular_estudio, crear_estudio
from tarifas.services.versiones import copiar_version
from tests.apoyo import entrar, texto_de_pdf, vaciar_cola
from tests.tarifas.constructores import borrador, version_aprobada

EXPERIENCIA = "Zona,Suma,Siniestros\nNorte,1000,25\nSur,1000,30\nIstmo,1000,90\n"


@pytest.fixture
def actuaria(client, equipo):
    client.force_login(equipo["actuario"])
    return client


@pytest.fixture
def copia(equipo):
    return copiar_version(equipo["actuario"], version_aprobada("cristales"))


def cuotas(version):
    return {fila["zona"]: fila["cuota_pct"] for fila in tarifa_de(version.pk).tablas["cuotas"]}


def subir(cliente, url, contenido):
    cliente.post(url, {"archivo": SimpleUploadedFile("tabla.xlsx", contenido)})
    return Importacion.objects.latest("id")


@pytest.mark.parametrize("ruta", ["", "parametros/", "leyendas/", "cambios/", "libro/", "tablas/cuotas/"])
def test_el_personal_consulta_y_el_agente_no(client, equipo, copia, ruta):
    for rol, estado in (("auditor", 200), ("agente", 403)):
        client.force_login(equipo[rol])
        assert client.get(copia.get_absolute_url() + ruta).status_code == estado


@pytest.mark.parametrize(
    "ruta",
    [
        "ficha/",
        "parametros/editar/",
        "leyendas/editar/",
        "tablas/cuotas/1/",
        "copiar/",
        "descartar/",
        "aprobar/",
        "retirar/",
    ],
)
def test_solo_quien_puede_cambiar_abre_los_formularios(client, equipo, copia, ruta):
    for rol, estado in (("actuario", 200), ("auditor", 403)):
        client.force_login(equipo[rol])
        assert client.get(copia.get_absolute_url() + ruta).status_code == estado


def test_un_producto_real_nace_sin_las_leyendas_de_muestra(actuaria, monkeypatch):
    monkeypatch.setattr("tarifas.views.productos.Empresa", SimpleNamespace(actual=Empresa))
    actuaria.post("/productos/nuevo/", {"muestra": "cristales/cristales-mx", "nombre": "Vidrios", "divisa": "USD"})
    version = Version.objects.get(producto__clave="vidrios", producto__moneda="USD")
    assert "Falta «Leyenda de registro»." in faltas_de(version)


def test_se_edita_agrega_y_quita_un_renglon_y_un_formulario_viejo_no_pisa_nada(actuaria, copia):
    url, viejo = f"{copia.get_absolute_url()}tablas/cuotas/", copia.sello
    for ruta, datos in (
        ("1/", {"zona": "Norte", "cuota_pct": "2.5"}),
        ("nuevo/", {"zona": "Istmo", "cuota_pct": "9"}),
        ("2/", {"quitar": 1}),
    ):
        copia.refresh_from_db()
        assert actuaria.post(url + ruta, datos | {"sello": copia.sello}).status_code == 302
    assert "cambió mientras" in actuaria.post(url + "1/", {"zona": "Norte", "cuota_pct": 1, "sello": viejo}).text
    assert cuotas(copia) == {"Norte": Decimal("2.5"), "Istmo": 9}
    copia.refresh_from_db()
    [cuadro] = diferencias(copia.base, copia)
    assert [(fila[0], fila[1], fila[-1]) for fila in cuadro.filas] == [
        ("Norte", "Cuota", 25),
        ("Istmo", "Renglón nuevo", None),
        ("Sur", "Renglón eliminado", None),
    ]


def test_un_archivo_revisado_no_se_aplica_si_el_borrador_cambio(actuaria, equipo, copia):
    importacion = subir(actuaria, url_de_importacion(TABLA, clave_de_destino(copia, "cuotas")), b"zona,cuota\nSur,8")
    reemplazar_tabla(equipo["direccion"], copia, "cuotas", [{"zona": "Sur", "cuota_pct": 4}])
    assert "No se importó nada" in actuaria.post(f"{importacion.get_absolute_url()}confirmar/", follow=True).text
    assert cuotas(copia) == {"Sur": 4}


def test_los_parametros_se_cambian_por_archivo(actuaria, copia):
    url = url_de_importacion(PARAMETROS, clave_de_destino(copia))
    assert subir(actuaria, url, "Parámetro;Valor\nPrima mínima;mucho".encode()).revision["errores"][0][0] == 2
    importacion = subir(actuaria, url, "Parámetro;Valor\nPrima mínima;$1.250,50\nprorrateo;Por meses".encode())
    actuaria.post(f"{importacion.get_absolute_url()}confirmar/")
    parametros = tarifa_de(copia.pk).parametros
    assert (parametros["prima_minima"], parametros["prorrateo"]) == (Decimal("1250.50"), "meses")


@pytest.mark.parametrize("clave", [ramo.clave for ramo in registro.ramos()])
def test_cada_muestra_puede_aprobarse_y_lo_que_se_descarga_se_vuelve_a_cargar_sin_cambios(actuaria, clave):
    versiones = [borrador(clave, muestra) for muestra in registro.ramo(clave).muestras()]
    assert [faltas_de(version) for version in versiones] == [[]] * len(versiones)
    version = versiones[0]
    libro, sello = actuaria.get(f"{version.get_absolute_url()}libro/").content, version.sello
    destinos = [(PARAMETROS, "")] + [
        (TABLA, tabla) for tabla in tablas_editables(version.ramo) if tarifa_de(version).tablas.get(tabla, True)
    ]
    for tipo, tabla in destinos:
        url = url_de_importacion(tipo, clave_de_destino(version, tabla))
        importacion = subir(actuaria, url, actuaria.get(f"{url}&plantilla=1").content)
        vaciar_cola()
        actuaria.post(f"{importacion.get_absolute_url()}confirmar/")
        vaciar_cola()
        importacion.refresh_from_db()
        assert importacion.estado == "terminada" or "ninguna fila" in importacion.revision.get("mensaje", ""), tabla
        assert Version.objects.get(pk=version.pk).sello == sello, importacion.revision["informe"]["cuadros"]
    assert len(abrir(libro)) == len(tablas_editables(version.ramo)) + 1


def test_el_resumen_del_efecto_separa_lo_que_no_puede_tarificarse():
    primas = [(100, 100), (100, 105), (100, 96), (0, 7), (200, 100), (999, None)]
    resumen = resumir(
        Recalculo(f"P{n}", "", Decimal(antes), despues and Decimal(despues), "Sin zona")
        for n, (antes, despues) in enumerate(primas)
    )
    assert (resumen["antes"], resumen["despues"], resumen["motivos"]) == (500, 408, [("Sin zona", 1, "P5")])
    assert [tramo for tramo, n in zip(TRAMOS, resumen["histograma"], strict=True) if n] == [
        "−50 o más",
        "0 a −5",
        "Igual",
        "5 a 10",
        "50 o más",
    ]
    assert [uno[0] for uno in resumen["mayores"]] == ["P4", "P3", "P1", "P2"]


def test_el_efecto_se_mide_en_un_trabajo_y_caduca_al_editar(actuaria, equipo, copia, monkeypatch):
    def cartera(producto, tarifa, avanzar):
        yield Recalculo("MIN-000001", "Aparador", Decimal(80), tarifa.parametros["prima_minima"])

    monkeypatch.setattr(puntos.CARTERA, "registrados", [cartera])
    actuaria.post(f"{copia.get_absolute_url()}medir/")
    vaciar_cola()
    assert "25.00\u00a0%" in actuaria.get(f"{copia.get_absolute_url()}cambios/").text
    editar_parametros(equipo["actuario"], copia, {"prima_minima": 1})
    assert medicion_de(copia) is None


def test_otras_opciones_dan_otro_estudio_y_un_segundo_archivo_sirve_de_opcion(actuaria, equipo):
    filas = [{"zona": zona, "suma": 100, "siniestros": 5} for zona in ("Norte", "Sur")]
    estudio = crear_estudio(equipo["actuario"], "costo-puro", filas)
    url = f"{estudio.get_absolute_url()}opciones/"
    assert "no es creíble" in actuaria.post(url, {"nombre_del_estudio": "X", "margen_pct": 99}).text
    archivo = SimpleUploadedFile("fuera.csv", b"zona\nSur")
    actuaria.post(url, {"nombre_del_estudio": "Sin el sur", "margen_pct": 20, "archivo_excluir": archivo})
    nuevo = Estudio.objects.get(titulo="Sin el sur")
    hojas = {hoja.nombre: hoja.filas for hoja in abrir(actuaria.get(f"{nuevo.get_absolute_url()}libro/").content)}
    assert hojas["Cuotas"][1:] == [["Norte", 6]]
    assert len(hojas["Datos"]) == 3
    assert Estudio.objects.get(pk=estudio.pk).opciones["margen_pct"] == "0"


def test_un_estudio_toma_la_experiencia_del_sistema(actuaria, equipo, monkeypatch):
    fuente = puntos.FuenteDeDatos(
        "costo-puro",
        "Siniestros propios",
        lambda usuario, filtros: [{"zona": "Sur", "suma": 50, "siniestros": 1}] * (filtros["zona"] == "Sur"),
        lambda: [Campo("zona", "Zona")],
    )
    monkeypatch.setattr(puntos.FUENTES, "registrados", [fuente])
    assert "no tiene experiencia" in actuaria.post("/estudios/nuevo/costo-puro/propios/0/", {"zona": "Polo"}).text
    actuaria.post("/estudios/nuevo/costo-puro/propios/0/", {"zona": "Sur"})
    estudio = calcular_estudio(equipo["actuario"], Estudio.objects.get(origen="Siniestros propios. Zona: Sur"), {})
    assert "2.00\u00a0%" in actuaria.get(estudio.get_absolute_url()).text


def test_de_la_experiencia_a_una_version_aprobada_en_el_navegador(pagina, equipo):
    base = version_aprobada("cristales")

    def pulsar(nombre):
        pagina.locator("main").get_by_role("button", name=nombre).or_(
            pagina.locator("main").get_by_role("link", name=nombre)
        ).first.click()
        pagina.wait_for_load_state()

    entrar(pagina, equipo["actuario"])
    pagina.get_by_role("link", name="Estudios", exact=True).first.click()
    for nombre in ("Nuevo estudio", "Costo puro por zona", "Subir un archivo"):
        pulsar(nombre)
    contenido = EXPERIENCIA.replace("Siniestros", "Pagado").encode()
    pagina.set_input_files("[name=archivo]", {"name": "experiencia.csv", "mimeType": "text/csv", "buffer": contenido})
    pulsar("Revisar el archivo")
    pulsar("Asignar las columnas")
    pagina.get_by_label("Siniestros").select_option(label="C · Pagado (p. ej. 25)")
    for nombre in (
        "Revisar con estas columnas",
        "Confirmar e importar",
        "Calcular",
        "Generar la nota técnica",
        "Llevar a una tarifa",
    ):
        pulsar(nombre)
    pagina.get_by_label("Partir de").select_option("cristales-mx:1")
    pulsar("Crear el borrador")
    pagina.get_by_text("Renglón nuevo").wait_for()
    entrar(pagina, equipo["administrador"])
    pulsar("Revisar y aprobar")
    pulsar("Aprobar")
    pagina.get_by_role("button", name="Aprobar").click()
    pagina.get_by_text("Se aprobó la versión.").wait_for()
    assert cuotas(base.producto.versiones.get(numero=2, estado="aprobada")) == {"Norte": 2.5, "Sur": 3, "Istmo": 9}
    assert "Istmo 9.00 %" in texto_de_pdf(Documento.objects.get(tipo="nota_tecnica"))
