"""Users quoting, issuing and paying through the API with no pause, against ``amparo servir`` and its workers."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from http.client import HTTPException
from random import Random
from typing import Any

from benchmarks.banco import Banco, descartar_trabajos
from benchmarks.libro.moldes import vehiculo
from benchmarks.medidas import Medida, cronometrar, percentil_95
from nucleo.demostracion import Escenario
from nucleo.models import Alcance, Limite, Trabajo, Usuario
from nucleo.services.claves import crear_clave
from nucleo.services.ejecucion import barrer
from polizas.models import Poliza
from polizas.models.cobranza import Pago
from ramos.autos.demo.pasos import Taller
from reservas.selectors.conciliacion import fallas
from tarifas.models import Producto

USUARIOS = 20
SEGUNDOS = 120


class Vendedor:
    def __init__(self, instalacion: Any, equipo: Escenario, numero: int) -> None:
        modelo, self.numero = equipo["direccion"], numero
        usuario = Usuario.objects.create(email=f"vendedor{numero}@example.com", nombre="Ejemplo", roles=modelo.roles)
        for limite in modelo.limites.values("facultad", "moneda", "importe"):
            Limite.objects.create(usuario=usuario, **limite)
        self.servidor = copy(instalacion)
        self.servidor.clave = crear_clave(equipo["administrador"], usuario, "Carga", Alcance.values)[1]
        self.taller = Taller(equipo, Random(numero))
        self.cliente = self.taller.persona(f"Cliente Ejemplo {numero}", correo=f"cliente{numero}@example.com").token
        self.propuesta = {"producto": Producto.objects.filter(ramo="autos").get().clave, "inicio": equipo.hoy}
        self.tiempos: list[float] = []
        self.errores: list[str] = []
        self.ventas = 0

    def _pedir(self, ruta: str, cuerpo: Any = None) -> Any:
        clave = f"{self.numero}-{len(self.tiempos)}" if cuerpo is not None else ""
        segundos, (estado, respuesta) = cronometrar(lambda: self.servidor.api(ruta, cuerpo, clave))
        self.tiempos.append(segundos)
        if estado not in (200, 201):
            raise HTTPException(f"{ruta} answered {estado}: {str(respuesta)[:200]}")
        return respuesta

    def _vender(self) -> None:
        incisos = [{"datos": vehiculo(self.taller, f"V{self.numero:04d}")}]
        cotizacion = self._pedir("cotizaciones/", self.propuesta | {"incisos": incisos})["id"]
        self._pedir(f"solicitudes/{cotizacion}/presentar/", {"contratante": self.cliente})
        poliza = self._pedir(f"solicitudes/{cotizacion}/emitir/", {})["id"]
        self._pedir(f"polizas/{poliza}/pagos/", {"importe": self._pedir(f"polizas/{poliza}/cuenta/")["por_cobrar"]})

    def vender_hasta(self, fin: float) -> None:
        while time.monotonic() < fin:
            try:
                self._vender()
                self.ventas += 1
            except (OSError, HTTPException) as error:
                self.errores.append(str(error))


def _registrados() -> list[int]:
    return [Poliza.objects.count(), Pago.objects.count()]


def medir(banco: Banco) -> Iterator[Medida]:
    equipo, instalacion = banco.abrir(), banco.instalacion
    vendedores = [Vendedor(instalacion, equipo, numero) for numero in range(min(USUARIOS, banco.cuantos(2000, 2)))]
    barrer()  # the day's periodic jobs, the monthly close among them, count as done
    descartar_trabajos()
    antes = _registrados()
    instalacion.arrancar_web("--web=2", "--trabajadores=2")
    try:
        inicio = time.monotonic()
        fin = inicio + min(SEGUNDOS, banco.cuantos(SEGUNDOS))
        with ThreadPoolExecutor(len(vendedores)) as hilos:
            list(hilos.map(lambda vendedor: vendedor.vender_hasta(fin), vendedores))
        segundos = time.monotonic() - inicio
    finally:
        instalacion.matar("web")

    ventas, tiempos = sum(uno.ventas for uno in vendedores), [t for uno in vendedores for t in uno.tiempos]
    errores = [error for uno in vendedores for error in uno.errores]
    errores += Trabajo.objects.exclude(error="").values_list("error", flat=True)
    if not ventas or _registrados() != [cuantos + ventas for cuantos in antes]:
        errores.append(f"{ventas} sales took policies and payments from {antes} to {_registrados()}")
    en_cola = Trabajo.objects.exclude(estado=Trabajo.Estado.TERMINADO).count()
    nota = (
        f"{ventas:,} by {len(vendedores)} users in {segundos:.0f} s; request p95 {percentil_95(tiempos or [0]):.1f} s;"
        f" {en_cola:,} PDFs and notices still queued"
    )
    yield Medida("load.issues", ventas / segundos, "/s", nota=nota)
    yield Medida("load.errors", len(errores), "", 0, nota=errores[0] if errores else f"{len(tiempos):,} requests")
    diferencias = fallas()
    yield Medida("load.conciliar", len(diferencias), "", 0, nota=diferencias[0] if diferencias else "no differences")
