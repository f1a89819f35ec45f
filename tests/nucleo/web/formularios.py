"""Posting a page's form as a browser would."""

from nucleo.web.controles import Eleccion


def valores_de(respuesta):
    valores = {}
    for formulario in respuesta.context["formularios"]:
        for campo in formulario:
            valor = campo.value()
            if valor is not None and valor is not False:
                valores[campo.html_name] = valor.valor if isinstance(valor, Eleccion) else valor
    return valores


def reenviar(client, url, cambios):
    return client.post(url, valores_de(client.get(url)) | cambios)
