"""The commands, as an operator runs them."""

import json
import os
import subprocess
import sys
import urllib.request
import zipfile

import pytest
from django.db import connection

from tests.instalacion import RAIZ, Instalacion
from tests.servidores import esperar

pytestmark = pytest.mark.procesos

NEGOCIO = """
from nucleo.models import Alcance
from nucleo.services.claves import crear_clave
from amparo.demostracion import crear_escenario
from tarifas.demo.pasos import producto_de_muestra
from tests.polizas import fabricas
equipo = crear_escenario()
auto = {"vehiculo": "1", "modelo": 2024, "estado": "Jalisco", "serie": "1M8GDM9AXKP042788"}
fabricas.poliza([auto], version=producto_de_muestra("autos"), contratante=fabricas.persona("Peña Ejemplo"))
print(crear_clave(equipo["administrador"], equipo["direccion"], "Prueba", Alcance.values)[1])
"""
INICIAR = ["iniciar", "--empresa=Fondo Ejemplo", "--ciudad=Celaya", "--nombre=Ana Ejemplo", "--correo=ana@example.com"]


def solo_en_sqlite():
    if connection.vendor != "sqlite":
        pytest.skip("starts its own installation; the SQLite run covers it")


def tablas_de(respaldo):
    with zipfile.ZipFile(respaldo) as zip_:
        return {
            nombre: [json.loads(linea) for linea in zip_.open(nombre)]
            if nombre.startswith("tablas/")
            else zip_.read(nombre)
            for nombre in zip_.namelist()
            if nombre != "manifiesto.json"
        }


def test_iniciar_no_deja_datos_de_muestra_ni_acepta_una_contrasena_debil():
    solo_en_sqlite()
    with Instalacion("sqlite") as vacia:
        with pytest.raises(AssertionError, match="No se creó la instalación"):
            vacia.amparo(*INICIAR, AMPARO_CONTRASENA="12345")
        vacia.amparo(*INICIAR, AMPARO_CONTRASENA="tres milpas verdes")
        with pytest.raises(AssertionError, match="guarda los datos de Fondo Ejemplo"):
            vacia.amparo("demo", "--sin-servir")
        assert (vacia.carpeta / "clave-secreta").stat().st_mode & 0o077 == 0


def test_el_respaldo_de_una_version_anterior_se_carga_y_se_pone_al_dia(tmp_path):
    """The earlier release is played by one whose portal had no tables yet."""
    solo_en_sqlite()
    with Instalacion("sqlite") as anterior:
        anterior.amparo(*INICIAR, AMPARO_CONTRASENA="tres milpas verdes")
        anterior.amparo("respaldar", tmp_path / "hoy.zip")
    with zipfile.ZipFile(tmp_path / "hoy.zip") as hoy, zipfile.ZipFile(tmp_path / "antes.zip", "w") as antes:
        manifiesto = json.loads(hoy.read("manifiesto.json"))
        manifiesto["migraciones"] = [una for una in manifiesto["migraciones"] if una[0] != "portal"]
        manifiesto["tablas"] = {k: tabla for k, tabla in manifiesto["tablas"].items() if not k.startswith("portal.")}
        for nombre in hoy.namelist():
            antes.writestr(nombre, json.dumps(manifiesto) if nombre == "manifiesto.json" else hoy.read(nombre))
    with Instalacion("sqlite") as nueva:
        nueva.amparo("restaurar", tmp_path / "antes.zip")
        nueva.amparo("respaldar", tmp_path / "despues.zip")
        with pytest.raises(AssertionError, match="ya hay una instalación"):
            nueva.amparo("restaurar", tmp_path / "antes.zip")
    assert tablas_de(tmp_path / "despues.zip") == tablas_de(tmp_path / "hoy.zip")


@pytest.mark.postgres
def test_un_respaldo_de_sqlite_sigue_trabajando_en_postgresql_con_celery_y_s3(tmp_path):
    ida, vuelta, roto = (tmp_path / f"{nombre}.zip" for nombre in ("ida", "vuelta", "roto"))
    with Instalacion("sqlite") as origen:
        origen.amparo("migrate", "--run-syncdb")
        clave = origen.amparo("shell", "-v0", "-c", NEGOCIO).strip()
        origen.amparo("trabajar", "--hasta-vaciar")
        origen.amparo("respaldar", ida)
    with zipfile.ZipFile(ida) as entero, zipfile.ZipFile(roto, "w") as sin_archivos:
        for nombre in entero.namelist():
            if not nombre.startswith("archivos/"):
                sin_archivos.writestr(nombre, entero.read(nombre))
    with Instalacion("postgres") as destino:
        with pytest.raises(AssertionError, match="está dañado"):
            destino.amparo("restaurar", roto)
        destino.amparo("restaurar", ida)
        destino.amparo("respaldar", vuelta)
        assert tablas_de(vuelta) == tablas_de(ida)
        destino.clave = clave
        destino.arrancar_web("--web=2", "--trabajadores=1")
        (poliza,) = destino.api("polizas/")[1]["results"]
        _, pago = destino.api(f"polizas/{poliza['id']}/pagos/", {"importe": "100.00"})

        def comprobante():
            documentos = destino.api(f"polizas/{poliza['id']}/documentos/")[1]["documentos"]
            return next((uno for uno in documentos if uno["folio"] == pago["folio"] and uno["listo"]), None)

        impreso = esperar(comprobante, 120, "the Celery worker")
        assert destino.api(f"documentos/{impreso['id']}/pdf/")[1].startswith(b"%PDF")
        assert not (destino.carpeta / "archivos").exists()
        destino.amparo("conciliar")


def test_la_rueda_sirve_la_demostracion_desde_cualquier_carpeta(tmp_path):
    solo_en_sqlite()
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=RAIZ, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as rueda:
        rueda.extractall(tmp_path / "paquetes")
        assert "amparo = amparo.cli:main" in rueda.read("amparo-1.0.0.dist-info/entry_points.txt").decode()
    with Instalacion("sqlite") as demo:
        demo.entorno["PYTHONPATH"] = os.pathsep.join([str(tmp_path / "paquetes"), os.environ.get("PYTHONPATH", "")])
        demo.arrancar("web", "amparo", "demo", "--web=1", "--trabajadores=0", carpeta=demo.carpeta)
        direccion = f"http://127.0.0.1:{demo.puerto}"

        def lista():
            assert demo.procesos["web"].poll() is None, (demo.carpeta / "registro").read_text()
            return urllib.request.urlopen(f"{direccion}/salud").status == 200

        esperar(lista, 400, "the demonstration")
        assert b"Aseguradora Ejemplo" in urllib.request.urlopen(f"{direccion}/cuenta/login/").read()
        assert b"@page" in urllib.request.urlopen(f"{direccion}/static/nucleo/impresion.css").read()
        assert "suscriptor@example.com" in (demo.carpeta / "registro").read_text()
        demo.amparo("conciliar")
