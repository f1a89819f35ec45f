"""What motor insurance adds to the rest of the system."""

from collections.abc import Iterator
from datetime import timedelta

from django.urls import reverse

from nucleo import formato, reloj
from nucleo.models import Persona, Usuario
from nucleo.permisos import puede
from nucleo.puntos import MENU, PENDIENTES, Enlace, EntradaDeMenu, Pendiente
from polizas.models import Movimiento, Poliza, Solicitud
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from polizas.puntos import Efecto, Previsto, Reaccion, acciones_de_poliza, reacciones, requisitos
from ramos.autos.calculo import claves as c
from ramos.autos.permisos import VER_CATALOGO, VER_EXPERIENCIA
from ramos.autos.ramo import AUTOS
from ramos.autos.selectors import flotillas, fuentes, pendientes
from ramos.autos.selectors.polizas import modalidad_de
from ramos.autos.selectors.series import series_repetidas
from ramos.autos.services.retenciones import retenido
from reservas.puntos import reservas_de_ramo
from siniestros.models import Acta, Siniestro
from siniestros.puntos import acciones_de_siniestro
from siniestros.selectors.siniestros import puede_ajustar
from siniestros.services.inspecciones.actas import al_firmar
from siniestros.services.plazos import marcar
from tarifas.contrato.registro import registrar_ramo
from tarifas.permisos import VER_PRODUCTOS
from tarifas.puntos import FUENTES, FuenteDeDatos

registrar_ramo(AUTOS)
reservas_de_ramo.registrar(flotillas.dividendos_por_abonar)

MENU.registrar(EntradaDeMenu(AUTOS.nombre, "Catálogo y precios", "autos:catalogo", VER_CATALOGO, 10))
MENU.registrar(EntradaDeMenu(AUTOS.nombre, "Cuotas por grupo", "autos:cuotas", VER_PRODUCTOS, 15))
MENU.registrar(EntradaDeMenu(AUTOS.nombre, "Flotillas", "autos:flotillas", VER_EXPERIENCIA, 20))
MENU.registrar(EntradaDeMenu(AUTOS.nombre, "A declaración", "autos:a_declaracion", VER_POLIZAS, 30))

for metodo, obtener in {
    "autos-experiencia": fuentes.de_experiencia,
    "autos-cuotas": fuentes.de_experiencia,
    "autos-tendencia": fuentes.de_experiencia,
    "autos-limite-rc": fuentes.de_bandas_de_rc,
    "autos-revision": fuentes.de_revision,
    "autos-clases": fuentes.de_conductores,
}.items():
    FUENTES.registrar(FuenteDeDatos(metodo, "Pólizas y siniestros de autos del sistema", obtener, fuentes.filtros))


@acciones_de_poliza.registrar
def acciones(usuario: Usuario, poliza: Poliza) -> Iterator[Enlace]:
    modalidad = modalidad_de(poliza)
    if modalidad == c.FLOTILLA and puede(usuario, VER_EXPERIENCIA):
        yield Enlace("Experiencia de la flotilla", reverse("autos:flotilla", args=[poliza.token]))
    if modalidad == c.DECLARACION and puede(usuario, VER_POLIZAS):
        yield Enlace("Declaraciones", reverse("autos:declaraciones", args=[poliza.token]))
    if modalidad in (c.INDIVIDUAL, c.FLOTILLA) and puede(usuario, CAPTURAR) and not poliza.cancelada:
        plazo = timedelta(days=poliza.tarifa.parametros["seguro_automatico_dias"])
        if poliza.inicio <= reloj.ahora() < poliza.fin + plazo:
            yield Enlace("Seguro automático", reverse("autos:seguro_automatico", args=[poliza.token]))


@acciones_de_siniestro.registrar
def retencion(usuario: Usuario, siniestro: Siniestro) -> Iterator[Enlace]:
    if (estado := retenido(siniestro)) is not None and puede_ajustar(usuario, siniestro):
        texto, ruta = (
            ("La autoridad liberó el vehículo", "liberar")
            if estado
            else ("La autoridad retiene el vehículo", "retener")
        )
        yield Enlace(texto, reverse(f"autos:{ruta}", args=[siniestro.token]))


@PENDIENTES.registrar
def trabajo_pendiente(usuario: Usuario) -> Iterator[Pendiente]:
    if puede(usuario, CAPTURAR):
        for poliza in pendientes.con_declaraciones_atrasadas(usuario):
            url = reverse("autos:declaraciones", args=[poliza.token])
            yield Pendiente(f"Recabar la declaración de la póliza {poliza.numero}", url, poliza.contratante.nombre)
    if puede(usuario, SUSCRIBIR):
        for poliza in pendientes.con_plan_por_liquidar(usuario):
            url = reverse("autos:flotilla", args=[poliza.token])
            yield Pendiente(f"Revisar el plan de la flotilla {poliza.numero}", url, poliza.contratante.nombre)


@requisitos.registrar
def extension_solo_para_personas(solicitud: Solicitud) -> Iterator[str]:
    if solicitud.version.producto.ramo != AUTOS.clave or solicitud.datos["modalidad"] != c.INDIVIDUAL:
        return
    if solicitud.asegurado and solicitud.asegurado.tipo == Persona.Tipo.MORAL and c.EXTENSION_RC in solicitud.primas:
        yield "Una empresa solo contrata la extensión de RC en una flotilla con conductores nombrados."


class UnaSeriePorVehiculo(Reaccion):
    def prever(self, efecto: Efecto) -> Previsto | None:
        if efecto.movimiento.tipo != Movimiento.Tipo.ENDOSO or not modalidad_de(efecto.poliza):
            return None
        if not (repetidas := series_repetidas(efecto)):
            return None
        return Previsto(vetos=[f"Hay números de serie repetidos en la póliza: {formato.algunos(repetidas, 10)}."])


reacciones.registrar(UnaSeriePorVehiculo())


@al_firmar.registrar
def detener_el_plazo_de_valuacion(usuario: Usuario, acta: Acta) -> None:
    siniestro = acta.inspeccion.siniestro
    if siniestro and acta.tipo == c.VALUACION and modalidad_de(siniestro.poliza):
        marcar(siniestro, c.VALUACION, acta.visita)
