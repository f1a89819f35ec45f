"""What many tests do: run the queue, read a PDF, race two people, sign in, send a form."""

import threading
from io import BytesIO

from django.db import connection

from nucleo.demostracion import CONTRASENA
from nucleo.services.archivos import leer_archivo
from nucleo.services.documentos import imprimir
from nucleo.services.ejecucion import ejecutar_siguiente


def vaciar_cola():
    """Run every job that is ready; a technical error fails the test."""
    while ejecutar_siguiente(propagar=True):
        pass


def texto_de_pdf(pdf):
    """Takes a Documento, which it prints if need be, or bytes. White space is folded."""
    from pypdf import PdfReader

    contenido = pdf if isinstance(pdf, bytes) else leer_archivo(imprimir(pdf).archivo)
    return " ".join(" ".join(pagina.extract_text() for pagina in PdfReader(BytesIO(contenido)).pages).split())


def a_la_vez(*acciones):
    """Start the actions together, each on its own connection; give each one's result or exception."""
    salida = threading.Barrier(len(acciones))
    resultados = [None] * len(acciones)

    def correr(indice, accion):
        try:
            connection.ensure_connection()
            salida.wait()
            resultados[indice] = accion()
        except Exception as error:
            resultados[indice] = error
        finally:
            connection.close()

    hilos = [threading.Thread(target=correr, args=par) for par in enumerate(acciones)]
    for hilo in hilos:
        hilo.start()
    for hilo in hilos:
        hilo.join()
    return resultados


def entrar(pagina, usuario):
    """Sign in through the login page, as whoever was there before leaves."""
    pagina.goto("about:blank")  # a page that polls could set its cookies again
    pagina.context.clear_cookies()
    pagina.goto("/cuenta/login/")
    pagina.fill("[name=login]", usuario.email)
    pagina.fill("[name=password]", CONTRASENA)
    pagina.press("[name=password]", "Enter")
    pagina.wait_for_url(lambda url: "/cuenta/login/" not in url)


def enviar(client, direccion, **datos):
    """Post a form that must be taken, and give the page that it leads to."""
    respuesta = client.post(direccion, datos, follow=True)
    assert respuesta.redirect_chain and respuesta.status_code == 200, respuesta.text
    return respuesta.text
