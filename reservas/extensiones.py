"""The reserves' place in the menu, the home page, the catalogue of studies and each issue."""

from collections.abc import Iterator

from django.urls import reverse

from nucleo import reloj
from nucleo.fechas import fin_de_mes, nombre_de_mes
from nucleo.models import Usuario
from nucleo.permisos import puede
from nucleo.puntos import MENU, PENDIENTES, EntradaDeMenu, Pendiente
from polizas.models import Movimiento
from polizas.puntos import reacciones
from reservas.calculo.estudio_ibnr import IBNR
from reservas.calculo.indicacion import INDICACION
from reservas.models import Valuacion
from reservas.permisos import APROBAR_CIERRE, VALUAR, VER_CONCILIACION, VER_RESERVAS
from reservas.selectors.cierres import mes_por_cerrar
from reservas.services.retencion import LimitesDeRetencion
from reservas.services.valuaciones import impedimento
from tarifas.contrato.registro import registrar_metodo

registrar_metodo(IBNR)
registrar_metodo(INDICACION)
reacciones.registrar(LimitesDeRetencion())

_ENTRADAS = {
    "tablero": "Tablero",
    "valuaciones": "Valuaciones",
    "cierres": "Cierres",
    "triangulos": "Triángulos e IBNR",
    "criterios": "Criterios",
    "apuntes": "Apuntes",
    "cuentas": "Cuentas contables",
}
for _orden, (_ruta, _titulo) in enumerate(_ENTRADAS.items()):
    MENU.registrar(EntradaDeMenu("Reservas", _titulo, f"reservas:{_ruta}", VER_RESERVAS, _orden))
MENU.registrar(EntradaDeMenu("Reservas", "Conciliación", "reservas:conciliaciones", VER_CONCILIACION))


@PENDIENTES.registrar
def cierre_pendiente(usuario: Usuario) -> Iterator[Pendiente]:
    if not puede(usuario, APROBAR_CIERRE) or fin_de_mes(mes := mes_por_cerrar()) >= reloj.hoy():
        return
    nombre, corrida = nombre_de_mes(mes), Valuacion.objects.filter(mes=mes).order_by("pk").last()
    if corrida and not impedimento(usuario, corrida):
        yield Pendiente(f"Aprobar el cierre de {nombre}", corrida.get_absolute_url(), f"Lo corrió {corrida.creado_por}")
    elif corrida and corrida.creado_por_id != usuario.pk and puede(usuario, VALUAR):
        yield Pendiente(f"Revisar el cierre de {nombre}", corrida.get_absolute_url())
    elif not corrida and puede(usuario, VALUAR) and Movimiento.objects.filter(mes__lte=mes).exists():
        yield Pendiente(f"Correr el cierre de {nombre}", reverse("reservas:cerrar"))
