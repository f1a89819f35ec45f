"""A privacy notice, and a complaint and a request waiting for the administrator."""

from datetime import timedelta

from nucleo import reloj
from nucleo.demostracion import Escenario
from nucleo.models import Empresa
from nucleo.permisos import Rol
from nucleo.services.personas import registrar_persona
from portal.services.escritos import recibir_escrito, responder_escrito
from portal.services.privacidad import aviso_de_muestra, publicar_aviso


def preparar(escenario: Escenario) -> None:
    publicar_aviso(escenario[Rol.ADMINISTRADOR], aviso_de_muestra(Empresa.actual()))


def cargar(escenario: Escenario) -> None:
    capturista = escenario[Rol.CAPTURISTA]
    persona = registrar_persona(capturista, {"nombre": "Quirino Ficticio", "municipio": "Villa Ejemplo"})
    casos = (
        (35, "consulta", "telefono", "¿Puedo pagar mi seguro por transferencia?"),
        (12, "queja", "oficina", "Pedí una cotización hace dos semanas y nadie me ha llamado."),
        (4, "oposicion", "correo", "No quiero recibir ofertas ni encuestas."),
    )
    for dias, tipo, canal, texto in casos:
        with reloj.situado_en(dia := escenario.hoy - timedelta(days=dias)):
            datos = {"tipo": tipo, "canal": canal, "texto": texto, "recibido": dia}
            escrito = recibir_escrito(capturista, persona, datos)
            if tipo == "consulta":
                respuesta = {"sentido": "favorable", "respuesta": "Sí. Use como referencia el folio de su recibo."}
                responder_escrito(escenario[Rol.ADMINISTRADOR], escrito, respuesta)
