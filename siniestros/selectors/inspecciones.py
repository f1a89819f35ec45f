"""Inspections and actas: who sees them, and the risk that each is about."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import F, QuerySet

from nucleo import reloj
from nucleo.campos import Datos, de_json
from nucleo.informe import Bloque
from nucleo.models import Persona, Usuario
from nucleo.permisos import puede
from polizas.models import Poliza, Solicitud, Tramo
from polizas.selectors.vigor import contrato_en
from siniestros.models import Acta, Inspeccion, Siniestro
from siniestros.models.inspecciones import Expediente, filtro_de, terminos_de
from siniestros.permisos import INSPECCIONAR, VER_INSPECCIONES
from siniestros.selectors.siniestros import siniestros_visibles
from tarifas.contrato.liquidacion import ActaFirmada
from tarifas.contrato.tarificacion import Contrato


@dataclass(frozen=True)
class Bien:
    numero: int
    descripcion: str
    datos: Datos
    asegurado: Persona | None


@dataclass(frozen=True)
class Riesgo:
    """As it stood at the loss, or when the visit was asked for."""

    contrato: Contrato
    bienes: Sequence[Bien]
    asegurado: Persona | None


def riesgo_de(inspeccion: Inspeccion, limite: int | None = None) -> Riesgo:
    expediente = inspeccion.expediente
    terminos = terminos_de(expediente)
    if isinstance(terminos, Solicitud):
        contrato = terminos.contrato()
        pedidos = terminos.incisos.filter(numero__in=inspeccion.incisos) if inspeccion.incisos else terminos.incisos
        filas: list = [(inciso.numero, inciso) for inciso in pedidos.select_related("asegurado")[:limite]]
    else:
        tramos = Tramo.objects.filter(poliza=terminos).select_related("asegurado").annotate(numero=F("inciso__numero"))
        if isinstance(expediente, Siniestro):
            instante, tramos = expediente.ocurrencia, tramos.filter(inciso__siniestros=expediente)
        else:
            instante = inspeccion.creado
        instante = min(max(instante, terminos.inicio), terminos.fin - timedelta(seconds=1))
        contrato = contrato_en(terminos, instante)
        if inspeccion.incisos:
            tramos = tramos.filter(inciso__numero__in=inspeccion.incisos)
        # A cancellation entered meanwhile must not leave a signed acta with nothing to refer to.
        vigentes = tramos.actuales().en(instante)
        elegidos = vigentes if vigentes.exists() else tramos.order_by("pk")
        ultimos = {tramo.numero: tramo for tramo in elegidos.order_by("inciso__numero", "pk")[:limite]}
        filas = list(ultimos.items())
    campos = terminos.ramo.campos_inciso(contrato.tarifa, contrato.datos)
    bienes = [Bien(numero, fila.descripcion, de_json(campos, fila.datos), fila.asegurado) for numero, fila in filas]
    propio = bienes[0].asegurado if len(bienes) == 1 else None
    asegurado = expediente.asegurado if isinstance(expediente, Siniestro) else propio or terminos.asegurado
    return Riesgo(contrato, bienes, asegurado or terminos.contratante)


def revisar(inspeccion: Inspeccion, riesgo: Riesgo, tipo: str, datos: Datos) -> Sequence[Bloque]:
    incisos = [{**bien.datos, "numero": bien.numero} for bien in riesgo.bienes]
    return terminos_de(inspeccion.expediente).ramo.revisar_acta(riesgo.contrato, incisos, tipo, datos)


def inspectores() -> QuerySet[Usuario]:
    return Usuario.objects.con_rol(*sorted(INSPECCIONAR.roles)).order_by("nombre")


def inspecciones_visibles(usuario: Usuario) -> QuerySet[Inspeccion]:
    return Inspeccion.objects.all() if puede(usuario, VER_INSPECCIONES) else Inspeccion.objects.none()


def inspecciones_por_hacer() -> QuerySet[Inspeccion]:
    abiertas = Inspeccion.objects.filter(Inspeccion.DE_EXPEDIENTE_ABIERTO, estado=Inspeccion.Estado.ASIGNADA)
    return abiertas.order_by(F("visita").asc(nulls_last=True), "pk")


def actas_visibles(usuario: Usuario) -> QuerySet[Acta]:
    """The insured sees the actas of his or her own claims, having signed them."""
    if puede(usuario, VER_INSPECCIONES):
        return Acta.objects.all()
    return Acta.objects.filter(inspeccion__siniestro__in=siniestros_visibles(usuario).values("pk"))


def actas_de(expediente: Expediente) -> QuerySet[Acta]:
    ((campo, valor),) = filtro_de(expediente).items()
    return Acta.objects.filter(**{f"inspeccion__{campo}": valor}).order_by("visita", "pk")


def actas_vigentes(expediente: Expediente) -> QuerySet[Acta]:
    """Oldest first, without those that a later one corrects."""
    return actas_de(expediente).filter(correccion=None)


def actas_firmadas(siniestro: Siniestro) -> list[ActaFirmada]:
    terminos = siniestro.poliza
    campos = {tipo.clave: tipo.campos for tipo in terminos.ramo.actas(terminos.tarifa)}
    return [
        ActaFirmada(acta.tipo, acta.visita.astimezone(terminos.zona).date(), de_json(campos[acta.tipo], acta.datos))
        for acta in actas_vigentes(siniestro)
    ]


def esta_abierto(expediente: Expediente) -> bool:
    if isinstance(expediente, Poliza):
        return reloj.ahora() < expediente.fin_efectivo
    if isinstance(expediente, Solicitud):
        return expediente.abierta and expediente.recibida is not None
    return expediente.abierto
