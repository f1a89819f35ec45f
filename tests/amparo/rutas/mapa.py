"""Every URL pattern, and the real records that fill it in."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any
from uuid import uuid4

from django.apps import apps
from django.urls import URLResolver, get_resolver, reverse
from django.utils.http import urlencode

from nucleo import reloj
from nucleo.fechas import sumar_meses
from nucleo.importaciones import TIPOS
from nucleo.models import Archivo, Documento, Persona
from nucleo.permisos import Permiso
from polizas.importaciones import INCISOS, POR_ARCHIVO
from polizas.models import Inciso, Movimiento, Poliza, Solicitud
from polizas.models.cobranza import Cfdi, Pago
from polizas.views import endosos
from ramos.agricola.selectors.sobrante import ciclos_abiertos
from reaseguro.calculo.pactos import Forma
from reservas.calculo.conceptos import Concepto
from reservas.calculo.diario import CUENTAS
from reservas.forms import segmentos_y_generales
from reservas.models import Valuacion
from reservas.selectors.experiencia import carteras
from reservas.views.informes import VISTAS
from siniestros.models import Inspeccion, Siniestro
from siniestros.views.campo import LADOS_DEL_ICONO
from tarifas.calculo.contenido import tablas_editables
from tarifas.contrato import registro
from tarifas.models import Producto, Version

RAMOS = {"agricola", "autos", "beneficios", "incendio"}


@dataclass(frozen=True)
class Ruta:
    nombre: str
    patron: str
    parametros: frozenset[str]
    regla: Any

    def admite(self, usuario):
        return not isinstance(self.regla, Permiso) or not self.regla.roles.isdisjoint(usuario.roles)


@dataclass(frozen=True)
class Destino:
    url: str
    registro: Any


def _recorrer(patrones, prefijo="", espacio=""):
    for uno in patrones:
        patron = prefijo + str(uno.pattern)
        if isinstance(uno, URLResolver):
            yield from _recorrer(uno.url_patterns, patron, f"{uno.namespace}:" if uno.namespace else espacio)
        else:
            parametros = frozenset(re.findall(r"<(?:\w+:)?(\w+)>", patron))
            yield Ruta(f"{espacio}{uno.name}", patron, parametros, getattr(uno.callback, "regla", None))


def rutas():
    return list(_recorrer(get_resolver().url_patterns))


# The model whose token follows these words of a path. The first match counts.
MODELOS = {
    "agricola/ciclos": "agricola.CierreDeCiclo",
    "agricola/avisos": "agricola.AvisoDeCultivo",
    "bonificaciones": "agricola.Sobrante",
    "cumulos/escenarios": "agricola.EscenarioDePerdida",
    "cumulos/limites": "agricola.LimiteDeCumulo",
    "suspensiones": "agricola.Suspension",
    "comite/visitas": "agricola.VisitaDeControl",
    "regionales": "agricola.PerdidaRegional",
    "causales": "beneficios.Causal",
    "polizas|flotillas|declaraciones|seguro-automatico": "polizas.Poliza",
    "solicitudes|aviso-provisional|facultativo": "polizas.Solicitud",
    "borradores": "polizas.Borrador",
    "movimientos": "polizas.Movimiento",
    "recibos": "polizas.Recibo",
    "pagos": "polizas.Pago",
    "depositos": "polizas.DepositoBancario",
    "estados-de-cuenta": "polizas.LiquidacionDeAgente",
    "siniestros": "siniestros.Siniestro",
    "ajustes": "siniestros.Ajuste",
    "finiquitos": "siniestros.Finiquito",
    "ordenes-de-pago": "siniestros.OrdenDePago",
    "eventos": "siniestros.Evento",
    "inspecciones": "siniestros.Inspeccion",
    "actas": "siniestros.Acta",
    "contratos": "reaseguro.Contrato",
    "reaseguradores": "reaseguro.Reasegurador",
    "conciliacion": "reservas.Conciliacion",
    "reservas": "reservas.Valuacion",
    "estudios": "tarifas.Estudio",
    "escritos": "portal.Escrito",
    "oficinas": "nucleo.Oficina",
    "usuarios": "nucleo.Usuario",
    "personas": "nucleo.Persona",
    "claves": "nucleo.ClaveDeApi",
    "archivos": "nucleo.Archivo",
    "documentos|verificar": "nucleo.Documento",
    "trabajos": "nucleo.Trabajo",
    "aprobaciones": "nucleo.Aprobacion",
    "importaciones": "nucleo.Importacion",
}


def contrato_de(registro):
    """The policy or solicitud that a record hangs from, if any."""
    if isinstance(registro, Poliza | Solicitud):
        return registro
    for padre in ("poliza", "siniestro", "solicitud", "inciso", "inspeccion"):
        if otro := getattr(registro, padre, None):
            return contrato_de(otro)
    return None


def ramo_de(registro):
    contrato = registro if isinstance(registro, Version) else contrato_de(registro)
    return contrato.ramo.clave if contrato else ""


def _clase(registro):
    """Records of one class are alike to a page, so the newest of each will do."""
    if isinstance(registro, Poliza):
        return ramo_de(registro), registro.datos.get("modalidad") if ramo_de(registro) == "autos" else ""
    if isinstance(registro, Documento | Archivo):
        return getattr(registro, "acceso", "")
    if isinstance(registro, Solicitud):
        return ramo_de(registro), registro.abierta
    return ramo_de(registro) or getattr(registro, "estado", "") if not isinstance(registro, Persona) else ""


@cache
def todos(modelo):
    return list(modelo.objects.order_by("pk"))


@cache
def muestra(modelo):
    return list({_clase(uno): uno for uno in todos(modelo)}.values())


def _con_token(registros, **fijos):
    return [({"token": uno.token, **fijos}, uno) for uno in registros]


def _valores(nombre, valores):
    return [({nombre: valor}, None) for valor in valores]


def _versiones():
    return list({(una.ramo.clave, una.estado): una for una in todos(Version)}.values())


def _de_version(version, **resto):
    return {"clave": version.producto.clave, "numero": version.numero, **resto}, version


def _productos(nombre, ramo=None):
    productos = Producto.objects.filter(ramo=ramo) if ramo else {uno.ramo: uno for uno in todos(Producto)}.values()
    return _valores(nombre, [uno.clave for uno in productos])


def _tablas(**resto):
    return [_de_version(una, tabla=next(iter(tablas_editables(una.ramo))), **resto) for una in _versiones()]


def _incisos(elegir, nombre):
    return [({"token": uno.poliza.token, nombre: uno.numero}, uno) for uno in elegir(Inciso)]


def _valuaciones(nombre, valores):
    cierre = Valuacion.objects.exclude(mes=None).earliest("pk")
    return [({"token": cierre.token, nombre: valor}, cierre) for valor in valores]


def _especiales(escenario, elegir):
    """For routes that take something other than one token, by a regular expression on the pattern."""
    return {
        r"password/reset/key/": lambda: [({"uidb36": "1", "key": "gastada"}, None)],
        r"^invitacion/": lambda: _valores("secreto", [escenario.compartido["invitacion"]]),
        r"^privacidad/": lambda: _valores("version", [1]),
        r"^campo/icono": lambda: _valores("lado", LADOS_DEL_ICONO),
        r"^campo/asignaciones/": lambda: _con_token(elegir(Inspeccion), clave=uuid4()),
        r"^series/": lambda: _valores("clave", ["uma", "cetes"]),
        r"^importaciones/nueva/": lambda: _valores("clave", TIPOS),
        r"^cotizar/": lambda: _productos("producto"),
        r"^autos/(catalogo|cuotas)/": lambda: _productos("producto", "autos"),
        r"^beneficios/cotizar/": lambda: _productos("forma", "beneficios"),
        r"^agricola/programas/": lambda: [
            (una | {"numero": 1, "ciclo": "primavera_verano", "anio": escenario.hoy.year}, None)
            for una, _ in _productos("producto", "agricola")
        ],
        r"^autos/declaraciones/.*<int:inciso>": lambda: _con_token(elegir(Poliza), inciso=1),
        r"^solicitudes/.*<int:numero>": lambda: _con_token(elegir(Solicitud), numero=1),
        r"^(polizas|portal/certificados)/.*<int:numero>": lambda: _incisos(elegir, "numero"),
        r"<slug:que>": lambda: [
            par
            for n, que in enumerate(endosos._PASOS)
            for par in _con_token(elegir(Poliza), que=que)[:: 1 if n < 2 else 5]
        ],
        r"^cobranza/comisiones/": lambda: _con_token([escenario["agente"].persona], moneda="MXN"),
        r"^cobranza/cfdi/<uuid": lambda: _valores("token", [Cfdi.objects.earliest("pk").uuid]),
        r"^cobranza/cfdi/<slug": lambda: (
            _con_token(elegir(Pago), clase="pago") + _con_token(elegir(Movimiento), clase="prima")
        ),
        r"^inspecciones/programar/": lambda: [
            par
            for modelo in (Solicitud, Poliza, Siniestro)
            for par in _con_token(elegir(modelo), clase=modelo._meta.model_name)
        ],
        r"^reaseguro/nuevo/": lambda: _valores("forma", [forma.value for forma in Forma]),
        r"^reservas/.*<slug:vista>": lambda: _valuaciones("vista", VISTAS),
        r"^reservas/.*<slug:concepto>": lambda: _valuaciones("concepto", list(Concepto)[::4]),
        r"^reservas/cuentas/": lambda: _valores("clave", list(CUENTAS)[:1]),
        r"^productos/.*<int:lugar>": lambda: _tablas(lugar=1),
        r"^productos/.*<slug:tabla>": _tablas,
        r"^productos/.*<int:numero>": lambda: [_de_version(una) for una in _versiones()],
        r"^productos/": lambda: _productos("clave"),
        r"^estudios/nuevo/.*<int:lugar>": lambda: [
            ({"clave": clave, "lugar": 0}, None) for clave in registro.metodos()
        ],
        r"^estudios/nuevo/.*/ejemplo/": lambda: _valores("clave", list(registro.metodos())[:2]),
        r"^estudios/nuevo/": lambda: _valores("clave", registro.metodos()),
    }


def _argumentos(ruta, escenario, elegir):
    if not ruta.parametros:
        return [({}, None)]
    if ruta.parametros == {"token"}:
        for palabras, modelo in MODELOS.items():
            if re.search(rf"(^|/)({palabras})/<uuid:token>", ruta.patron):
                return _con_token(elegir(apps.get_model(modelo)))
    for expresion, llenar in _especiales(escenario, elegir).items():
        if re.search(expresion, ruta.patron):
            return llenar()
    return []


def _consulta(ruta, argumentos, elegir):
    """Pages whose record comes in the query."""
    if ruta.nombre == "siniestros:avisar":
        return [({}, None), *(({"poliza": uno.poliza.token, "inciso": uno.numero}, uno) for uno in elegir(Inciso))]
    if ruta.nombre == "agricola:cerrar_ciclo":
        return [(ciclo.bolsa._asdict(), None) for ciclo in ciclos_abiertos()[:2]]
    if ruta.nombre == "reservas:criterio":
        return [({"segmento": uno.clave}, None) for uno in list(segmentos_y_generales())[:2]]
    if ruta.patron.startswith("reservas/triangulos/"):
        corte = sumar_meses(reloj.hoy().replace(day=1), -1)
        return [({"cartera": next(iter(carteras())), "mes": corte.isoformat()}, None)]
    if ruta.nombre == "nucleo:importar":
        if argumentos["clave"] == INCISOS.clave:
            return [({"destino": una.token}, una) for una in elegir(Solicitud)]
        if argumentos["clave"] in (tipo.clave for tipo in POR_ARCHIVO.values()):
            return [({"destino": una.token}, una) for una in elegir(Poliza)]
    return [({"inciso": 1} if argumentos.get("que") == "inciso" else {}, None)]


def destinos(ruta, escenario, elegir=muestra):
    """``elegir`` gives the records of a model to try. None come back for a route that this module cannot fill in."""
    if ruta.nombre == "api:None":
        return [Destino("/api/v1/nada/", None)]
    ramo = ruta.patron.partition("/")[0]
    return [
        Destino(reverse(ruta.nombre, kwargs=argumentos) + (f"?{urlencode(consulta)}" if consulta else ""), otro or uno)
        for argumentos, uno in _argumentos(ruta, escenario, elegir)
        if argumentos.keys() == ruta.parametros and (ramo not in RAMOS or ramo_de(uno) in ("", ramo))
        for consulta, otro in _consulta(ruta, argumentos, elegir)
    ]
