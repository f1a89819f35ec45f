"""A claim, the states it goes through, and the events that group claims."""

import uuid
from datetime import date

from django.conf import settings
from django.db import models
from django.urls import reverse

from nucleo.models import DineroField, Inmutable, Moneda, Registro


class Evento(Registro):
    """A storm, frost or quake that causes many claims."""

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    folio = models.CharField(max_length=40, unique=True)
    nombre = models.CharField(max_length=250)
    desde = models.DateTimeField()
    hasta = models.DateTimeField()
    descripcion = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.nombre

    def get_absolute_url(self) -> str:
        return reverse("siniestros:evento", args=[self.token])


class Estado(models.TextChoices):
    AVISADO = "avisado", "Por asignar"
    EN_AJUSTE = "en_ajuste", "En ajuste"
    POR_APROBAR = "por_aprobar", "Ajuste por aprobar"
    APROBADO = "aprobado", "Ajuste aprobado"
    POR_ACEPTAR = "por_aceptar", "Finiquito por aceptar"
    ACEPTADO = "aceptado", "Finiquito aceptado"
    POR_PAGAR = "por_pagar", "Por pagar"
    PAGADO = "pagado", "Pagado"
    CERRADO = "cerrado", "Cerrado"
    RECHAZADO = "rechazado", "Rechazado"
    APELADO = "apelado", "En apelación"
    DESISTIDO = "desistido", "Desistido"


_SIN_PAGO = {Estado.RECHAZADO, Estado.DESISTIDO, Estado.CERRADO}
TRANSICIONES: dict[str, set[Estado]] = {
    Estado.AVISADO: {Estado.EN_AJUSTE, *_SIN_PAGO},
    Estado.EN_AJUSTE: {Estado.POR_APROBAR, *_SIN_PAGO},
    Estado.POR_APROBAR: {Estado.POR_APROBAR, Estado.EN_AJUSTE, Estado.APROBADO, Estado.RECHAZADO, Estado.DESISTIDO},
    Estado.APROBADO: {Estado.POR_APROBAR, Estado.POR_ACEPTAR, *_SIN_PAGO},
    Estado.POR_ACEPTAR: {Estado.POR_APROBAR, Estado.POR_ACEPTAR, Estado.ACEPTADO, Estado.APELADO, Estado.DESISTIDO},
    Estado.ACEPTADO: {Estado.POR_APROBAR, Estado.POR_ACEPTAR, Estado.POR_PAGAR, Estado.DESISTIDO},
    Estado.POR_PAGAR: {Estado.PAGADO, Estado.ACEPTADO},
    Estado.PAGADO: {Estado.CERRADO, Estado.EN_AJUSTE, Estado.APELADO, Estado.ACEPTADO},
    Estado.CERRADO: {Estado.EN_AJUSTE, Estado.AVISADO, Estado.APELADO, Estado.ACEPTADO},
    Estado.RECHAZADO: {Estado.EN_AJUSTE, Estado.AVISADO, Estado.APELADO},
    Estado.DESISTIDO: {Estado.EN_AJUSTE, Estado.AVISADO},
    Estado.APELADO: {
        Estado.EN_AJUSTE,
        Estado.AVISADO,
        Estado.POR_ACEPTAR,
        Estado.PAGADO,
        Estado.CERRADO,
        Estado.RECHAZADO,
    },
}
TERMINADOS = frozenset(_SIN_PAGO)
IMPROCEDENTES = frozenset({Estado.RECHAZADO, Estado.DESISTIDO})
TONOS = {
    Estado.AVISADO: "atencion",
    Estado.APELADO: "atencion",
    Estado.PAGADO: "exito",
    Estado.CERRADO: "",
    Estado.DESISTIDO: "",
    Estado.RECHAZADO: "error",
}


class Siniestro(Registro):
    """One loss of one insured, on one or more incisos of a policy."""

    class Canal(models.TextChoices):
        OFICINA = "oficina", "En la aseguradora"
        PORTAL = "portal", "En el portal"
        API = "api", "Por la API"
        EVENTO = "evento", "Aviso masivo de un evento"
        SOLICITUD = "solicitud", "Durante la cobertura provisional"
        IMPORTADO = "importado", "Importado"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    folio = models.CharField(max_length=40, unique=True)
    referencia = models.CharField("número en el sistema anterior", max_length=100, null=True, unique=True)
    poliza = models.ForeignKey("polizas.Poliza", models.PROTECT, related_name="siniestros")
    incisos = models.ManyToManyField("polizas.Inciso", related_name="siniestros")
    asegurado = models.ForeignKey("nucleo.Persona", models.PROTECT, related_name="siniestros")
    evento = models.ForeignKey(Evento, models.PROTECT, null=True, related_name="siniestros")
    moneda = models.CharField(max_length=3, choices=Moneda)
    estado = models.CharField(max_length=12, choices=Estado, default=Estado.AVISADO)
    estado_apelado = models.CharField(max_length=12, choices=Estado, blank=True)

    ocurrencia = models.DateTimeField()
    conocido = models.DateTimeField(help_text="Cuándo lo supo el asegurado.")
    avisado = models.DateTimeField()
    canal = models.CharField(max_length=10, choices=Canal, default=Canal.OFICINA)
    causa = models.CharField(max_length=60)
    nombre_de_causa = models.CharField(max_length=250)
    descripcion = models.TextField(blank=True)
    lugar = models.CharField(max_length=250, blank=True)
    contacto = models.CharField(max_length=250, blank=True)
    perdida_estimada = DineroField(null=True)
    posible_duplicado = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    limite_de_aviso = models.DateTimeField()
    prescribe = models.DateField()

    ajustador = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    visita = models.DateTimeField(null=True)
    momentos = models.JSONField(default=dict, help_text="Cuándo pasó cada momento que inicia o detiene un plazo.")
    tipo = models.CharField(max_length=100, blank=True, help_text="Pérdida parcial o total, según el último ajuste.")
    cerrado = models.DateTimeField(null=True)

    class Meta:
        indexes = [
            models.Index(fields=["estado", "avisado"], name="siniestro_por_estado"),
            models.Index(fields=["ocurrencia"], name="siniestro_por_fecha"),
        ]

    def __str__(self) -> str:
        return f"Siniestro {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("siniestros:siniestro", args=[self.token])

    @property
    def dia(self) -> date:
        """The day of the loss, in the product's time zone."""
        return self.ocurrencia.astimezone(self.poliza.zona).date()

    @property
    def tardio(self) -> bool:
        return self.avisado > self.limite_de_aviso

    @property
    def abierto(self) -> bool:
        return self.estado not in TERMINADOS

    @property
    def tono(self) -> str:
        return TONOS.get(Estado(self.estado), "info")

    def puede_pasar_a(self, estado: Estado) -> bool:
        return estado in TRANSICIONES[self.estado]


class Carta(Registro, Inmutable):
    """What the insurer told the insured in writing, other than a settlement."""

    class Tipo(models.TextChoices):
        RECHAZO = "rechazo", "Carta de rechazo"
        SIN_PAGO = "sin_pago", "Carta de cierre sin pago"
        REQUERIMIENTO = "requerimiento", "Requerimiento de documentos"
        APELACION = "apelacion", "Respuesta a la apelación"
        RECUPERACION = "recuperacion", "Aviso de recuperación"

    siniestro = models.ForeignKey(Siniestro, models.PROTECT, related_name="cartas")
    tipo = models.CharField(max_length=15, choices=Tipo)
    puntos = models.JSONField(default=list)
    detalle = models.TextField(blank=True)
    limite = models.DateTimeField(null=True, help_text="Hasta cuándo puede responder o apelar el asegurado.")

    def __str__(self) -> str:
        return self.get_tipo_display()


class AvisoProvisional(Registro):
    """A loss under an accepted solicitud or its provisional cover. It becomes a claim if the policy is issued."""

    solicitud = models.ForeignKey("polizas.Solicitud", models.PROTECT, related_name="avisos_provisionales")
    incisos = models.JSONField()
    ocurrencia = models.DateTimeField()
    causa = models.CharField(max_length=60)
    descripcion = models.TextField(blank=True)
    siniestro = models.OneToOneField(Siniestro, models.PROTECT, null=True, related_name="+")
