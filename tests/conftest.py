import os
import shutil

import pytest
from django.conf import settings
from django.db import connection
from django.db.backends.base.operations import BaseDatabaseOperations

from amparo.demostracion import crear_escenario
from nucleo.candados import quitar_candados


def pytest_collection_modifyitems(items):
    for prueba in items:
        if "navegador" in prueba.fixturenames:
            prueba.add_marker(pytest.mark.navegador)
        if prueba.get_closest_marker("postgres") and connection.vendor != "postgresql":
            prueba.add_marker(pytest.mark.skip(reason="needs DATABASE_URL to name a PostgreSQL server"))


def pytest_unconfigure():
    shutil.rmtree(settings.AMPARO_DATA_DIR, ignore_errors=True)


@pytest.fixture(scope="session", autouse=True)
def _vaciar_tablas_sin_candados():
    """Django empties the tables after a transactional test, and then puts the triggers back as after a migration."""
    vaciar = BaseDatabaseOperations.execute_sql_flush

    def sin_candados(operaciones, sentencias):
        quitar_candados()
        vaciar(operaciones, sentencias)

    with pytest.MonkeyPatch.context() as parche:
        parche.setattr(BaseDatabaseOperations, "execute_sql_flush", sin_candados)
        yield


@pytest.fixture
def equipo(db):
    """The demonstration company with no business: ``equipo["suscriptor"]`` is that role's user."""
    return crear_escenario()


@pytest.fixture
def como(client, equipo):
    """``como("auditor")`` is the test client, signed in with that role."""

    def entrar(rol):
        client.force_login(equipo[rol])
        return client

    return entrar


@pytest.fixture(scope="session")
def navegador():
    from playwright.sync_api import expect, sync_playwright

    nombres = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    ruta = next(filter(None, map(shutil.which, nombres)), None)
    if ruta is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium: sudo apt-get install chromium")
    expect.set_options(timeout=30_000)  # as long as a click waits; a busy machine can outlast the default 5 s
    with sync_playwright() as playwright:
        sin_red = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]
        chromium = playwright.chromium.launch(executable_path=ruta, args=sin_red)
        yield chromium
        chromium.close()


@pytest.fixture
def pagina(navegador, live_server):
    """A browser tab on the live server. A script error or a breach of the CSP fails the test."""
    contexto = navegador.new_context(base_url=live_server.url, locale="es-MX", viewport={"width": 1280, "height": 900})
    pagina = contexto.new_page()
    errores = []
    pagina.on("pageerror", lambda error: errores.append(str(error)))
    pagina.on("console", lambda aviso: "Content Security Policy" in aviso.text and errores.append(aviso.text))
    yield pagina
    contexto.close()
    assert errores == []
