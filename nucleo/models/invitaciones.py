"""The single-use link by which someone sets a password."""

from django.conf import settings
from django.db import models

from nucleo.models.base import Registro


class Invitacion(Registro):
    """``huella`` is the hash of the link's secret. A newer invitation for the same user ends this one."""

    usuario = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="invitaciones")
    huella = models.CharField(max_length=64, unique=True)
    vence = models.DateTimeField()
    usada = models.DateTimeField(null=True)
