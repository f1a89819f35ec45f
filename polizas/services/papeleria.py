"""The papers and notices that follow a solicitud or a movement."""

from nucleo.models import Usuario
from polizas.efecto import Efecto
from polizas.models import Solicitud


def documentar_solicitud(usuario: Usuario, solicitud: Solicitud) -> None: ...


def avisar_rechazo(usuario: Usuario, solicitud: Solicitud) -> None: ...


def documentar(efecto: Efecto) -> None: ...
