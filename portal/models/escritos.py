"""What a client puts in writing: a complaint, a question, or a request about his or her personal data."""

import uuid

from django.db import models
from django.urls import reverse

from nucleo.models import Inmutable, Persona, Registro, Usuario


class Escrito(Registro, Inmutable):
    """It freezes once answered; only carrying out a granted request is recorded after that."""

    class Tipo(models.TextChoices):
        QUEJA = "queja", "Queja o reclamación"
        CONSULTA = "consulta", "Consulta o aclaración"
        ACCESO = "acceso", "Acceso a datos personales"
        RECTIFICACION = "rectificacion", "Rectificación de datos personales"
        CANCELACION = "cancelacion", "Cancelación de datos personales"
        OPOSICION = "oposicion", "Oposición al uso de datos personales"

    class Estado(models.TextChoices):
        RECIBIDO = "recibido", "Por responder"
        POR_CUMPLIR = "por_cumplir", "Por cumplir"
        CONCLUIDO = "concluido", "Concluido"

    class Canal(models.TextChoices):
        PORTAL = "portal", "Portal"
        OFICINA = "oficina", "En la oficina"
        TELEFONO = "telefono", "Teléfono"
        CORREO = "correo", "Correo"
        AUTORIDAD = "autoridad", "Por medio de una autoridad"

    DE_LA_UNIDAD = (Tipo.QUEJA, Tipo.CONSULTA)
    congelado_si = "OLD.estado <> 'recibido'"
    mutables = ("estado", "vence", "cumplido", "cumplimiento", "conservar_hasta")

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    folio = models.CharField(max_length=20, unique=True)
    persona = models.ForeignKey(Persona, models.PROTECT, related_name="+")
    tipo = models.CharField(max_length=14, choices=Tipo)
    canal = models.CharField(max_length=10, choices=Canal)
    referencia = models.CharField(max_length=250, blank=True)
    texto = models.TextField()
    recibido = models.DateField(db_index=True)
    estado = models.CharField(max_length=12, choices=Estado, default=Estado.RECIBIDO)
    vence = models.DateField()  # of the answer and then, for a granted request, of carrying it out
    favorable = models.BooleanField(null=True)
    respuesta = models.TextField(blank=True)
    respondido = models.DateField(null=True)
    respondido_por = models.ForeignKey(Usuario, models.PROTECT, null=True, related_name="+")
    cumplido = models.DateField(null=True)
    cumplimiento = models.TextField(blank=True)
    conservar_hasta = models.DateField(null=True)  # set while this cancellation blocks the person's data

    def __str__(self) -> str:
        return f"{self.get_tipo_display()} {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("portal:escrito", args=[self.token])

    @property
    def es_arco(self) -> bool:
        return self.tipo not in self.DE_LA_UNIDAD
