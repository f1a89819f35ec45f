"""Each scenario breaks something in the middle of real work, proves that it did, and mends it."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from http.client import HTTPException
from itertools import count

from django.test import Client
from django.utils import timezone

from amparo import instalacion as arranque
from amparo.demostracion import crear_escenario
from nucleo import reloj
from nucleo.models import Alcance, Archivo, Documento, Trabajo
from nucleo.selectors.documentos import archivos_de
from nucleo.selectors.trabajos import trabajos_de
from nucleo.services.claves import crear_clave
from nucleo.services.trabajos import reintentar
from polizas.models import Poliza, Solicitud
from reservas.selectors.cierres import mes_pasado
from reservas.selectors.conciliacion import fallas
from reservas.selectors.informes import repite_al_aprobado
from reservas.services.valuaciones import aprobar_cierre, correr_cierre
from tarifas.demo.pasos import producto_de_muestra
from tests.polizas import fabricas
from tests.reaseguro.fabricas import contrato
from tests.servidores import esperar

ESPERA = 300
SIN_TERMINAR = Trabajo.objects.exclude(estado=Trabajo.Estado.TERMINADO)


class Negocio:
    def __init__(self, instalacion):
        self.instalacion, self.series, self.pedidas = instalacion, count(1), 0
        arranque.preparar()
        self.equipo, hoy = crear_escenario(), reloj.hoy()
        instalacion.clave = crear_clave(
            self.equipo["administrador"], self.equipo["direccion"], "Fallas", Alcance.values
        )[1]
        self.cliente = fabricas.persona(correo="ana@example.com")
        with reloj.situado_en(mes_pasado()):
            version = producto_de_muestra("autos")
            contrato("cuota_parte", {"cesion_pct": 40}, desde=hoy - timedelta(90), hasta=hoy + timedelta(1))
            fabricas.poliza(self.vehiculos(3), version=version, contratante=self.cliente)
        instalacion.arrancar_web()
        instalacion.arrancar_trabajadores()

    def vehiculos(self, cuantos):
        comun = {"vehiculo": "1", "modelo": reloj.hoy().year - 2, "estado": "Jalisco"}
        return [comun | {"serie": f"3AMPAR0000{next(self.series):07d}"} for _ in range(cuantos)]

    def solicitar(self, vehiculos=1):
        """Gives the route that issues it."""
        incisos = [{"datos": datos} for datos in self.vehiculos(vehiculos)]
        propuesta = {
            "producto": "autos-1995",
            "inicio": reloj.hoy(),
            "contratante": self.cliente.token,
            "incisos": incisos,
        }
        estado, solicitud = self.instalacion.api("solicitudes/", propuesta)
        assert estado == 201, solicitud
        return f"solicitudes/{solicitud['id']}/emitir/"

    def emitir(self, ruta=None):
        ruta = ruta or self.solicitar()
        estado, poliza = self.instalacion.api(ruta, {}, idempotencia=ruta)
        assert estado == 201, poliza
        return Poliza.objects.get(token=poliza["id"])

    def vaciar(self):
        esperar(lambda: not SIN_TERMINAR.exclude(estado=Trabajo.Estado.FALLIDO).exists(), ESPERA, "the queue to empty")

    def comprobar(self):
        self.vaciar()
        assert not SIN_TERMINAR.exists(), list(SIN_TERMINAR.values_list("descripcion", "error"))
        assert Poliza.objects.count() == Solicitud.objects.count(), "a solicitud was not issued exactly once"
        assert not Documento.objects.filter(archivo=None).exists(), "a PDF was never made"
        assert Archivo.objects.filter(tipo="application/pdf").count() == Documento.objects.count(), "a PDF was doubled"
        for poliza in Poliza.objects.filter(incisos__numero=2):
            assert certificados(poliza).count() == poliza.incisos.count(), f"certificados of {poliza}"
            assert archivos_de(poliza).filter(tipo="application/zip").count() == 1, f"the ZIP of {poliza}"
        enviados = {f"<{token}@amparo.invalid>" for token in correos().values_list("token", flat=True)}
        assert {uno["Message-ID"] for uno in self.instalacion.correo.recibidos} == enviados, "a notice was lost"
        assert fallas() == []
        return (
            f"Nothing lost: {Trabajo.objects.count()} jobs, {Documento.objects.count()} PDFs, {len(enviados)} notices."
        )


def certificados(poliza):
    return Documento.objects.filter(tipo="certificado", folio__startswith=f"{poliza.numero}/", archivo__isnull=False)


def correos():
    return Trabajo.objects.filter(tarea="nucleo.enviar_correo")


def web_al_emitir(negocio):
    instalacion, cortes = negocio.instalacion, 0
    negocio.vaciar()
    instalacion.matar_trabajadores()
    for _ in range(3):  # warms the server's processes, and measures an issue
        ruta = negocio.solicitar(10)
        inicio = time.monotonic()
        negocio.emitir(ruta)
    duracion = time.monotonic() - inicio
    for fraccion in (0.3, 0.6, 0.9):
        ruta = negocio.solicitar(10)
        with ThreadPoolExecutor() as hilo:
            peticion = hilo.submit(negocio.emitir, ruta)
            time.sleep(duracion * fraccion)
            instalacion.matar("web")
            cortes += isinstance(peticion.exception(), OSError | HTTPException)
        assert fallas() == [], "the cut left something half saved"
        instalacion.arrancar_web()
        assert negocio.emitir(ruta) == negocio.emitir(ruta)
    instalacion.arrancar_trabajadores()
    assert cortes, "no request was cut"
    return f"{cortes} requests cut."


def _matar_a_medias(negocio, familia):
    """Kill every worker while one of the family's parts is running, and say how many were left hanging."""
    corriendo = familia.hijos.filter(estado=Trabajo.Estado.EN_CURSO)
    limite = time.monotonic() + ESPERA
    while not corriendo.exists() and SIN_TERMINAR.filter(pk=familia.pk).exists() and time.monotonic() < limite:
        time.sleep(0.002)
    negocio.instalacion.matar_trabajadores()
    cortados = corriendo.count()
    negocio.instalacion.arrancar_trabajadores()
    return cortados


def trabajador_en_un_lote(negocio):
    poliza = negocio.emitir(negocio.solicitar(40))
    hechos = certificados(poliza)
    esperar(lambda: hechos.count() >= 3, ESPERA, "the batch to start")
    cortados = _matar_a_medias(negocio, trabajos_de(poliza).filter(hijos__isnull=False).first())
    assert cortados and hechos.count() < 40, "the batch was not cut"
    return f"{cortados} parts cut."


def trabajador_en_un_cierre(negocio):
    actuario = negocio.equipo["actuario"]
    for _ in range(10):  # its parts are short, so a kill may fall between two
        cierre = correr_cierre(actuario, mes_pasado())
        cortados = _matar_a_medias(negocio, trabajos_de(cierre).get())
        negocio.vaciar()
        if cortados:
            break
    assert cortados, "the close was not cut"
    cierre.refresh_from_db()
    aprobar_cierre(negocio.equipo["direccion"], cierre)
    repeticion = correr_cierre(actuario, mes_pasado())
    negocio.vaciar()
    assert repite_al_aprobado(type(cierre).objects.get(pk=repeticion.pk)), "the cut changed the figures"
    return f"{cortados} parts cut."


def redis_caido_y_vacio(negocio):
    instalacion = negocio.instalacion
    if not instalacion.redis:
        return "This mode has no Redis."
    negocio.emitir(negocio.solicitar(15))
    instalacion.redis.detener()
    negocio.emitir()
    pendientes = SIN_TERMINAR.count()
    assert pendientes
    instalacion.redis.arrancar()
    return f"{pendientes} jobs were waiting."


def almacen_caido(negocio):
    instalacion = negocio.instalacion
    instalacion.almacen(disponible=False)
    poliza = negocio.emitir()
    esperar(SIN_TERMINAR.filter(error__contains="almacén").exists, ESPERA, "a job to meet the fault")
    documento = Documento.objects.get(tipo="poliza", expediente=f"polizas.poliza:{poliza.pk}")
    assert instalacion.api(f"documentos/{documento.token}/pdf/")[0] == 503
    instalacion.almacen(disponible=True)
    assert instalacion.api(f"documentos/{documento.token}/pdf/")[1].startswith(b"%PDF")
    return "Issue went on; downloads said 503."


def correo_caido(negocio):
    correo, equipo = negocio.instalacion.correo, negocio.equipo
    correo.caido = True
    negocio.emitir()
    fallidos = correos().filter(estado=Trabajo.Estado.FALLIDO)

    def agotar():  # skips the waits between attempts
        correos().filter(estado=Trabajo.Estado.PENDIENTE).update(libre_desde=timezone.now())
        return fallidos.exists() and not SIN_TERMINAR.exclude(estado=Trabajo.Estado.FALLIDO).exists()

    esperar(agotar, ESPERA, "the notices to give up")
    navegador = Client(HTTP_HOST="127.0.0.1")
    navegador.force_login(equipo["administrador"])
    assert "SMTP" in navegador.get(fallidos[0].get_absolute_url()).text, "staff are not told why"
    correo.caido, cuantos = False, fallidos.count()
    for trabajo in fallidos:
        reintentar(equipo["administrador"], trabajo)
    return f"{cuantos} notices gave up and were retried."


TODOS = [
    web_al_emitir,
    trabajador_en_un_lote,
    trabajador_en_un_cierre,
    redis_caido_y_vacio,
    almacen_caido,
    correo_caido,
]
