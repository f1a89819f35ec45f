"""The insurer or Fondo, its offices and its users."""

import uuid
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.urls import reverse

from nucleo import reloj
from nucleo.models.base import Pais
from nucleo.permisos import PERSONAL, Rol


class Empresa(models.Model):
    """The one row that describes the installation's owner."""

    nombre = models.CharField("razón social", max_length=250)
    es_fondo = models.BooleanField("es un Fondo de Aseguramiento", default=False)
    municipios = models.TextField("municipios de sus estatutos", blank=True)
    pais = models.CharField("país", max_length=2, choices=Pais, default=Pais.MX)
    identificacion = models.CharField("RFC o NIT", max_length=20, blank=True)
    regimen_fiscal = models.CharField("régimen fiscal", max_length=3, blank=True)
    domicilio = models.CharField(max_length=250, blank=True)
    ciudad = models.CharField(max_length=120, blank=True)
    codigo_postal = models.CharField("código postal", max_length=10, blank=True)
    telefono = models.CharField("teléfono", max_length=40, blank=True)
    correo = models.EmailField("correo electrónico", blank=True)
    firmante = models.CharField("quien firma los documentos", max_length=120, blank=True)
    cargo_del_firmante = models.CharField("su cargo", max_length=120, blank=True)
    forma_de_pago = models.TextField("lugar y forma de pago", blank=True)
    logo = models.ForeignKey("nucleo.Archivo", models.PROTECT, null=True, blank=True, related_name="+")
    demostracion = models.BooleanField(default=False, editable=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="empresa_unica")]

    def __str__(self) -> str:
        return self.nombre

    @classmethod
    def actual(cls) -> "Empresa":
        """Unsaved until the installation is started."""
        return cls.objects.first() or cls(id=1, nombre="Amparo")


class Oficina(models.Model):
    token = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    nombre = models.CharField(max_length=120, unique=True)
    ciudad = models.CharField(max_length=120)
    domicilio = models.CharField(max_length=250, blank=True)
    telefono = models.CharField("teléfono", max_length=40, blank=True)
    activa = models.BooleanField(default=True)

    def __str__(self) -> str:
        return self.nombre


class Usuarios(BaseUserManager["Usuario"]):
    def con_rol(self, *roles: str) -> models.QuerySet["Usuario"]:
        alguno = models.Q(pk__in=[])
        for rol in roles:
            alguno |= models.Q(roles__icontains=f'"{rol}"')
        return self.filter(alguno, is_active=True).order_by("nombre")

    def sistema(self) -> "Usuario":
        """The author of what scheduled jobs and commands do. Nobody can sign in as it."""
        datos = {"email": "sistema@amparo.invalid", "nombre": "Sistema", "is_active": False, "password": "!"}
        return self.get_or_create(es_sistema=True, defaults=datos)[0]


class Usuario(AbstractBaseUser):
    token = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    email = models.EmailField("correo electrónico", unique=True)
    nombre = models.CharField(max_length=250)
    roles = models.JSONField(default=list)
    oficina = models.ForeignKey(Oficina, models.PROTECT, null=True, blank=True)
    persona = models.ForeignKey(
        "nucleo.Persona",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="usuarios",
        help_text="El agente o el asegurado que entra con esta cuenta.",
    )
    registro = models.CharField("registro como ajustador", max_length=40, blank=True)
    is_active = models.BooleanField("activo", default=True)
    es_sistema = models.BooleanField(default=False, editable=False)
    creado = models.DateTimeField(default=reloj.ahora, editable=False)

    objects: ClassVar[Usuarios] = Usuarios()

    USERNAME_FIELD = "email"
    EMAIL_FIELD = "email"

    def __str__(self) -> str:
        return self.nombre

    def get_absolute_url(self) -> str:
        return reverse("nucleo:usuario", args=[self.token])

    def tiene(self, *roles: str) -> bool:
        return any(rol in self.roles for rol in roles)

    @property
    def es_personal(self) -> bool:
        return self.es_sistema or self.tiene(*PERSONAL)

    @property
    def nombres_de_roles(self) -> str:
        return ", ".join(Rol(rol).label for rol in self.roles)
