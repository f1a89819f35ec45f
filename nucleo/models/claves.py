"""Keys for the API."""

import uuid

from django.conf import settings
from django.db import models

from nucleo import reloj
from nucleo.models.base import Registro


class Alcance(models.TextChoices):
    LEER_POLIZAS = "polizas:leer", "Consultar productos, personas, solicitudes y pólizas"
    ESCRIBIR_POLIZAS = "polizas:escribir", "Cotizar, solicitar, emitir, endosar y cancelar"
    LEER_COBRANZA = "cobranza:leer", "Consultar recibos y pagos"
    ESCRIBIR_COBRANZA = "cobranza:escribir", "Registrar y revertir pagos"
    LEER_SINIESTROS = "siniestros:leer", "Consultar siniestros e inspecciones"
    ESCRIBIR_SINIESTROS = "siniestros:escribir", "Avisar, inspeccionar, ajustar y pagar siniestros"
    DOCUMENTOS = "documentos:leer", "Descargar documentos y seguir trabajos"
    LEER_RESERVAS = "reservas:leer", "Consultar reservas y cierres"
    ESCRIBIR_RESERVAS = "reservas:escribir", "Valuar reservas"


class ClaveDeApi(Registro):
    """It acts as its user, with no more than its scopes. Only a hash of the secret is kept."""

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    nombre = models.CharField(max_length=250)
    usuario = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="claves")
    huella = models.CharField(max_length=64, unique=True)
    alcances = models.JSONField()
    vence = models.DateField(null=True)  # its last day
    revocada = models.DateTimeField(null=True)
    minuto = models.DateTimeField(null=True)  # in which it was last used
    usos = models.PositiveIntegerField(default=0)  # in that minute

    def __str__(self) -> str:
        return f"Clave «{self.nombre}»"

    @property
    def activa(self) -> bool:
        return not self.revocada and self.usuario.is_active and (self.vence is None or self.vence >= reloj.hoy())
