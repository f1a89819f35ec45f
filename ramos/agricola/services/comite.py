"""Naming the comité técnico, voting, and checking the peritos' work."""

from collections import defaultdict
from collections.abc import Collection
from decimal import Decimal
from random import Random, SystemRandom

from django.db.models import Exists, OuterRef

from nucleo import calendario, reloj
from nucleo.campos import Campo, Cuando, Datos, Tipo, a_json, validar
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Usuario
from nucleo.permisos import exigir, puede
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Movimiento, Poliza, Solicitud
from polizas.permisos import SUSCRIBIR
from polizas.selectors.vigor import incisos_en
from polizas.services.cancelacion import cancelar
from polizas.services.cobranza.recibos import fijar_limite
from polizas.services.endosos import endosar
from polizas.services.traduccion import primer_dia_para_cancelar
from ramos.agricola.models import MiembroDelComite, VisitaDeControl, Voto
from ramos.agricola.permisos import NOMBRAR_COMITE, VOTAR
from ramos.agricola.selectors import comite
from ramos.agricola.selectors.cartera import versiones_con
from siniestros.models import Acta, Inspeccion
from siniestros.permisos import PROGRAMAR
from siniestros.services.inspecciones.asignacion import programar

Decision = VisitaDeControl.Decision
_CALIFICACIONES = {"bueno": "Bueno", "regular": "Regular", "malo": "Malo"}
FICHA = (
    *(
        Campo(clave, etiqueta, Tipo.OPCION, opciones=_CALIFICACIONES, seccion="Calificación del riesgo")
        for clave, etiqueta in (
            ("clima", "Clima de la zona para esta siembra"),
            ("terreno", "Terreno, drenaje y obras de protección"),
            ("manejo", "Manejo y asistencia técnica"),
            ("antecedentes", "Antecedentes del productor"),
        )
    ),
    Campo("voto", "Voto", Tipo.OPCION, opciones={"aceptar": "Aceptar", "rechazar": "Rechazar"}),
    Campo("comentario", "Comentario", Tipo.TEXTO_LARGO, requerido=False),
)
RESOLUCION = (
    Campo("decision", "Decisión del comité", Tipo.OPCION, opciones=dict(Decision.choices)),
    Campo(
        "extraprima_pct",
        "Extraprima",
        Tipo.PORCENTAJE,
        positivo=True,
        maximo=300,
        cuando=Cuando("decision", (Decision.CAMBIA.value,)),
    ),
    Campo("motivo", "Motivo", Tipo.TEXTO_LARGO),
)


@servicio
def nombrar(usuario: Usuario, miembros: Collection[Usuario]) -> None:
    exigir(usuario, NOMBRAR_COMITE)
    if ajenos := [uno.nombre for uno in miembros if not puede(uno, VOTAR)]:
        raise DatosInvalidos({"miembros": f"No tienen un rol técnico: {', '.join(ajenos)}."})
    for saliente in MiembroDelComite.objects.exclude(usuario__in=miembros).select_related("usuario"):
        anotar(usuario, saliente.usuario, "Lo retiró del comité técnico")
        saliente.delete()
    for miembro in miembros:
        if MiembroDelComite.objects.get_or_create(usuario=miembro, defaults={"creado_por": usuario})[1]:
            anotar(usuario, miembro, "Lo nombró miembro del comité técnico")


def _exigir_miembro(usuario: Usuario) -> None:
    exigir(usuario, VOTAR)
    if usuario not in comite.miembros():
        raise SinPermiso("Solo los miembros del comité técnico pueden hacer esto.")


@servicio
def votar(usuario: Usuario, solicitud: Solicitud, ficha: Datos) -> Voto:
    _exigir_miembro(usuario)
    if bloquear(solicitud).estado != Solicitud.Estado.RECIBIDA or not solicitud.tarifa.parametros.get("comite_tecnico"):
        raise Conflicto(f"{solicitud} no está ante el comité técnico.")
    if comite.espera_la_inspeccion(solicitud):
        raise ErrorDeNegocio("El comité vota cuando llega el acta de la inspección previa.")
    ficha = validar(FICHA, ficha)
    favorable = ficha["voto"] == "aceptar"
    if not favorable and not ficha["comentario"]:
        raise DatosInvalidos({"comentario": "Explique por qué vota en contra."})
    anotar(usuario, solicitud, f"Votó {'a favor' if favorable else 'en contra'} en el comité técnico")
    return solicitud.votos.create(
        creado_por=usuario,
        revision=solicitud.revision,
        acta=comite.ultima_acta(solicitud),
        favorable=favorable,
        ficha=a_json(ficha),
    )


@servicio
def sortear_visitas(
    usuario: Usuario, por_perito: int, inspector: Usuario, azar: Random | None = None
) -> list[VisitaDeControl]:
    """Among policies in force and not yet drawn. Nobody is sent to check his or her own inspections."""
    exigir(usuario, PROGRAMAR)
    sorteada = Exists(
        VisitaDeControl.objects.filter(poliza=OuterRef("pk")).exclude(inspeccion__estado=Inspeccion.Estado.CANCELADA)
    )
    polizas = Poliza.objects.filter(
        ~sorteada, version__in=versiones_con("comite_tecnico"), cancelada=None, fin__gt=reloj.ahora()
    )
    actas = Acta.objects.filter(inspeccion__solicitud__poliza__in=polizas).order_by("pk")
    de_perito = defaultdict(list)
    for poliza_id, perito in dict(actas.values_list("inspeccion__solicitud__poliza", "creado_por")).items():
        if perito != inspector.pk:
            de_perito[perito].append(poliza_id)
    if not de_perito:
        raise ErrorDeNegocio(f"No quedan pólizas por sortear que haya inspeccionado alguien distinto de {inspector}.")
    visitas = []
    for perito, suyas in de_perito.items():
        for poliza in Poliza.objects.filter(
            pk__in=(azar or SystemRandom()).sample(suyas, min(por_perito, len(suyas)))
        ).order_by("pk"):
            inspeccion = programar(
                usuario, poliza, "labores", inspector, instrucciones="Visita de control sorteada por el comité técnico."
            )
            visitas.append(
                VisitaDeControl.objects.create(
                    creado_por=usuario, poliza=poliza, perito_id=perito, inspeccion=inspeccion
                )
            )
    return visitas


def _cobrar_extraprima(usuario: Usuario, poliza: Poliza, extraprima_pct: Decimal, motivo: str) -> Movimiento:
    ahora = max(reloj.ahora().replace(second=0, microsecond=0), poliza.inicio)
    incisos = {tramo.inciso.numero: {"extraprima_pct": extraprima_pct} for tramo in incisos_en(poliza, ahora)}
    movimiento = endosar(usuario, poliza, ahora, motivo, incisos=incisos)
    for plazo in poliza.tarifa.filas("plazos", plazo="extraprima"):
        limite = calendario.sumar(ahora.astimezone(poliza.zona), plazo["cantidad"], plazo["unidad"], poliza.pais)
        for recibo in movimiento.recibos.filter(total__gt=0):
            fijar_limite(usuario, recibo, limite.date(), "Extraprima del comité técnico")
    return movimiento


@servicio
def resolver_visita(usuario: Usuario, visita: VisitaDeControl, datos: Datos) -> None:
    """Changing or revoking the terms issues a movement, so it takes a member who is also an underwriter."""
    _exigir_miembro(usuario)
    datos, poliza = validar(RESOLUCION, datos), bloquear(visita.poliza)
    if bloquear(visita).decision:
        raise Conflicto("El comité ya resolvió esta visita.")
    if not visita.inspeccion.actas.exists():
        raise ErrorDeNegocio("Falta el acta de la visita.")
    if datos["decision"] != Decision.CONSERVA and not puede(usuario, SUSCRIBIR):
        raise DatosInvalidos(
            {"decision": "Esa decisión emite un endoso: debe registrarla un miembro que sea suscriptor."}
        )
    motivo = f"Resolución del comité técnico: {datos['motivo']}"
    if datos["decision"] == Decision.CAMBIA:
        visita.movimiento = _cobrar_extraprima(usuario, poliza, datos["extraprima_pct"], motivo)
    elif datos["decision"] == Decision.REVOCA:
        visita.movimiento = cancelar(usuario, poliza, primer_dia_para_cancelar(poliza), "aseguradora", motivo)
    visita.decision, visita.motivo = datos["decision"], datos["motivo"]
    visita.save()
    anotar(usuario, poliza, f"Comité técnico: {visita.get_decision_display().lower()}", visita.motivo)
