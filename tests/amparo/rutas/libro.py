"""The book that the walk runs on: the demonstration with a short history, and markup in whatever people type."""

import re
import sys
from uuid import uuid4

import pytest

from amparo import demostracion
from nucleo.campos import Tipo, validar
from nucleo.models import Persona, Usuario
from nucleo.models.claves import Alcance
from nucleo.services.claves import crear_clave
from nucleo.services.directorio import personas_de
from nucleo.services.importaciones import subir_archivo
from nucleo.services.invitaciones import invitar
from polizas.importaciones import INCISOS
from polizas.models import Inciso, Poliza, Solicitud
from polizas.models.cobranza import Cfdi, Pago
from polizas.services.certificados import pedir_certificado, pedir_certificados
from polizas.services.endosos import preparar_endoso
from portal.services.escritos import recibir_escrito
from ramos.agricola.demo.carga import PASADO
from reaseguro.demo import PROGRAMA

ETIQUETA = "<x-mal>"
MARCA = f"=1+1\"'>{ETIQUETA}"
TEXTOS_LIBRES = {"motivo", "referencia", "parcela", "predio", "negocio", "estructura", "lugar", "prospecto"}
HISTORIA_CORTA = {
    "tarifas.demo.carga.ANIOS": 4,
    "reaseguro.demo.ANIOS": 1,
    "reservas.demo.MESES": 2,
    "ramos.agricola.demo.carga.PASADO": PASADO[-2:],
    "ramos.incendio.demo.carga.ANIOS_DE_HISTORIA": -1,
    "ramos.beneficios.demo._historia": lambda *_: None,
    "ramos.autos.demo.historia.UNIDADES": 20,
    "ramos.autos.demo.historia.SINIESTROS": 0,
    "ramos.autos.demo.historia.FAMILIAS": (),
    "ramos.autos.demo.historia.Historia.renovar": lambda *_: None,
}


def marcado(texto):
    return texto if not texto or MARCA in texto else f"{MARCA} {texto}"


def _validar_marcado(esquema, crudo, **opciones):
    libres = {
        uno.clave
        for uno in esquema
        if uno.tipo is Tipo.TEXTO_LARGO or (uno.tipo is Tipo.TEXTO and uno.clave in TEXTOS_LIBRES)
    }
    datos = validar(esquema, crudo, **opciones)
    return {clave: marcado(valor) if clave in libres else valor for clave, valor in datos.items()}


def _marcar_lo_que_se_escribe(parche):
    """Only in the services that take people's text: sample tariffs are cached, and other tests read them."""
    indexar = Persona.indexar

    def indexar_marcado(persona):
        persona.nombre, persona.domicilio = marcado(persona.nombre), marcado(persona.domicilio)
        indexar(persona)

    for nombre, modulo in list(sys.modules.items()):
        if re.match(r"(polizas|siniestros|portal|ramos\.\w+)\.services\.", nombre) and hasattr(modulo, "validar"):
            parche.setattr(modulo, "validar", _validar_marcado)
    parche.setattr(Persona, "indexar", indexar_marcado)
    parche.setattr(demostracion, "NOMBRES", {rol: marcado(nombre) for rol, nombre in demostracion.NOMBRES.items()})
    parche.setattr("reaseguro.demo.REASEGURADORES", {marcado(f"Re {n}"): "Suiza" for n in range(3)})
    parche.setattr("reaseguro.demo._borradores.__defaults__", ([(marcado(n), *r) for n, *r in PROGRAMA],))


def _lo_que_falta(escenario):
    """Records that routes take and the demonstration has none of."""
    capturista, agente = escenario["capturista"], escenario["agente"]
    (rival,) = personas_de(capturista, [{"nombre": "Rival Ficticio", "es_agente": True}])
    escenario.usuarios["rival"] = Usuario.objects.create(
        email="rival@example.com", nombre=rival.nombre, roles=["agente"], persona=rival
    )
    for inciso in Inciso.objects.filter(poliza=colectiva(escenario)):
        pedir_certificado(capturista, inciso)
    pedir_certificados(capturista, colectiva(escenario))
    propia = Poliza.objects.filter(agente=agente.persona, cancelada=None).latest("fin")
    preparar_endoso(agente, propia, escenario.hoy, "Aclaración")
    pedir_certificados(agente, propia)
    for usuario in (agente, capturista):
        destino = Solicitud.objects.filter(creado_por=usuario, estado__in=Solicitud.ABIERTAS).latest("pk").token
        subir_archivo(usuario, INCISOS, marcado("incisos.csv"), f"{ETIQUETA},otra\n{ETIQUETA},2".encode(), str(destino))
    for quien in ("asegurado", "productor"):
        recibir_escrito(escenario[quien], escenario[quien].persona, {"tipo": "consulta", "texto": "¿Cuándo pagan?"})
    Cfdi.objects.create(creado_por=capturista, pago=Pago.objects.first(), uuid=uuid4())
    crear_clave(escenario["administrador"], agente, marcado("Portal del agente"), Alcance.values[:1])
    escenario.compartido["invitacion"] = invitar(escenario["administrador"], escenario["rival"]).ruta.split("/")[-2]


def colectiva(escenario):
    """The current policy in which the grower holds one certificate."""
    return Poliza.objects.filter(incisos__asegurado=escenario["productor"].persona).latest("inicio")


def cargar():
    with pytest.MonkeyPatch.context() as parche:
        for nombre, valor in HISTORIA_CORTA.items():
            parche.setattr(nombre, valor)
        _marcar_lo_que_se_escribe(parche)
        escenario = demostracion.cargar()
        _lo_que_falta(escenario)
    return escenario
