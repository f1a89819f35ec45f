"""A contract's life: draft, in force, adjusted at year end, or void."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from nucleo import formato, reloj
from nucleo.campos import Datos, a_json, validar
from nucleo.dinero import CERO, CIEN
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.models import Trabajo, Usuario, suma
from nucleo.permisos import exigir
from nucleo.services.autoridad import anular_aprobaciones
from nucleo.services.bitacora import anotar
from nucleo.services.meses import mes_contable
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Borrador, Poliza, Solicitud
from reaseguro.calculo.pactos import Forma, revisar_programa
from reaseguro.calculo.proporcional import comision_definitiva
from reaseguro.calculo.terminos import TERMINOS
from reaseguro.models import CargoDeContrato, Contrato, Participacion, Reasegurador
from reaseguro.permisos import OPERAR
from reaseguro.selectors.programa import cedida_devengada, contratos_en_vigor
from reaseguro.services.aplicacion import aplicar_a_la_cartera, poner_al_dia_excesos
from reaseguro.services.cargos import depositos_de, igualar_cargo, primas_de_capas
from reaseguro.services.cesiones import ceder_de_nuevo

Concepto, Estado = CargoDeContrato.Concepto, Contrato.Estado
Panel = Sequence[tuple[Reasegurador, Decimal]]
Colocable = Solicitud | Poliza | Borrador


@dataclass(frozen=True)
class Generales:
    nombre: str
    moneda: str
    desde: date
    hasta: date
    orden: int
    por_ocurrencia: bool = False
    ramos: Sequence[str] = ()
    coberturas: Sequence[str] = ()
    zonas: Sequence[str] = ()


def _exigir_estado(contrato: Contrato, estado: str) -> None:
    if bloquear(contrato).estado != estado:
        raise Conflicto(f"No se puede: el contrato está {contrato.get_estado_display().lower()}.")
    vars(contrato).pop("pacto", None)


def _guardar(usuario: Usuario, contrato: Contrato, generales: Generales, terminos: Datos, panel: Panel) -> Contrato:
    if generales.hasta < generales.desde:
        raise DatosInvalidos({"hasta": "La vigencia termina antes de empezar."})
    if not panel or len({reasegurador.pk for reasegurador, _ in panel}) < len(panel):
        raise DatosInvalidos({"panel": "Nombre al menos un reasegurador, y a cada uno una sola vez."})
    if min(parte for _, parte in panel) <= 0 or sum(parte for _, parte in panel) > CIEN:
        raise DatosInvalidos({"panel": "Las participaciones deben ser positivas y sumar 100 % o menos."})
    for campo, valor in vars(generales).items():
        setattr(contrato, campo, a_json(valor) if isinstance(valor, tuple) else valor)
    contrato.terminos = a_json(validar(TERMINOS[Forma(contrato.forma)], terminos))
    contrato.save()
    contrato.panel.all().delete()
    Participacion.objects.bulk_create(
        Participacion(contrato=contrato, reasegurador=reasegurador, porcentaje=parte) for reasegurador, parte in panel
    )
    revisar_programa([contrato.pacto])  # building it checks that its layers and scale make sense
    anotar(usuario, contrato, "Guardó el borrador")
    return contrato


@servicio
def crear_contrato(usuario: Usuario, forma: Forma, generales: Generales, terminos: Datos, panel: Panel) -> Contrato:
    exigir(usuario, OPERAR)
    if forma is Forma.FACULTATIVO:
        raise ErrorDeNegocio("Un facultativo se coloca desde su solicitud o su póliza.")
    if generales.orden < 1:
        raise DatosInvalidos({"orden": "El orden empieza en 1; los facultativos van antes."})
    return _guardar(usuario, Contrato(creado_por=usuario, forma=forma), generales, terminos, panel)


@servicio
def editar_contrato(
    usuario: Usuario, contrato: Contrato, generales: Generales, terminos: Datos, panel: Panel
) -> Contrato:
    exigir(usuario, OPERAR)
    _exigir_estado(contrato, Estado.BORRADOR)
    return _guardar(usuario, contrato, generales, terminos, panel)


def _entrar_en_vigor(usuario: Usuario, contrato: Contrato) -> None:
    # Every contract of the currency is locked, drafts too, so that two overlapping ones cannot both get in.
    list(Contrato.objects.filter(moneda=contrato.moneda, riesgo="").order_by("pk").select_for_update(no_key=True))
    _exigir_estado(contrato, Estado.BORRADOR)
    rivales = contratos_en_vigor(contrato.moneda).filter(riesgo=contrato.riesgo)
    revisar_programa(
        [
            contrato.pacto,
            *(rival.pacto for rival in rivales.filter(solicitud=contrato.solicitud, poliza=contrato.poliza)),
        ]
    )
    contrato.estado = Estado.VIGENTE
    contrato.save(update_fields=["estado"])
    anotar(usuario, contrato, "Puso en vigor el contrato")


@servicio
def poner_en_vigor(usuario: Usuario, contrato: Contrato) -> Trabajo:
    """New business is ceded from now on, and a job cedes what was already written within its term."""
    exigir(usuario, OPERAR)
    _entrar_en_vigor(usuario, contrato)
    igualar_cargo(usuario, contrato, Concepto.DEPOSITO, sum(depositos_de(contrato), CERO), mes_contable(contrato.desde))
    return aplicar_a_la_cartera(usuario, contrato)


@servicio
def colocar_facultativo(
    usuario: Usuario, origen: Colocable, riesgo: str, terminos: Datos, panel: Panel, desde: date | None = None
) -> Contrato:
    """It takes its share of one risk before any treaty, from that day or from inception until the policy ends."""
    exigir(usuario, OPERAR)
    negocio = origen.poliza if isinstance(origen, Borrador) else origen
    bloquear(negocio)
    inicio, fin = negocio.dia(negocio.inicio), negocio.dia(negocio.fin)
    desde = desde or inicio
    if not inicio <= desde <= fin:
        raise DatosInvalidos({"desde": f"La póliza va del {formato.fecha(inicio)} al {formato.fecha(fin)}."})
    solicitud = negocio if isinstance(negocio, Solicitud) else negocio.solicitud
    poliza = negocio if isinstance(negocio, Poliza) else Poliza.objects.filter(solicitud=negocio).first()
    contrato = Contrato(creado_por=usuario, forma=Forma.FACULTATIVO, riesgo=riesgo, solicitud=solicitud)
    contrato.poliza = None if solicitud else poliza
    nombre = f"Facultativo de {poliza or solicitud}, {riesgo}" + (
        f", desde el {formato.fecha(desde)}" if desde > inicio else ""
    )
    generales = Generales(nombre[:250], negocio.moneda, desde, fin, orden=0, por_ocurrencia=desde > inicio)
    _entrar_en_vigor(usuario, _guardar(usuario, contrato, generales, terminos, panel))
    anular_aprobaciones(origen)
    anotar(usuario, negocio, "Colocó un facultativo", riesgo)
    if poliza and not isinstance(origen, Borrador):  # a draft's issue cedes the risk, at its new size
        ceder_de_nuevo(poliza)
        poner_al_dia_excesos(contrato.moneda)
    return contrato


@servicio
def anular_contrato(usuario: Usuario, contrato: Contrato, motivo: str) -> Trabajo:
    """All that it took is given back, by new lines in the current month."""
    exigir(usuario, OPERAR)
    if bloquear(contrato).estado == Estado.ANULADO:
        raise Conflicto("El contrato ya está anulado.")
    contrato.estado = Estado.ANULADO
    contrato.save(update_fields=["estado"])
    for concepto in Concepto:
        igualar_cargo(usuario, contrato, concepto, CERO, mes_contable())
    anotar(usuario, contrato, "Anuló el contrato", motivo)
    return aplicar_a_la_cartera(usuario, contrato)


@servicio
def ajustar_contrato(usuario: Usuario, contrato: Contrato) -> None:
    """The year-end premium, or sliding commission and profit share. Repeating it posts only the change.

    Premium still unearned has had no time to produce its losses, so it keeps the provisional commission.
    """
    exigir(usuario, OPERAR)
    hoy, mes = reloj.hoy(), mes_contable()
    _exigir_estado(contrato, Estado.VIGENTE)
    if hoy <= contrato.hasta:
        raise ErrorDeNegocio(f"El contrato se ajusta cuando termina su vigencia, el {contrato.hasta:%d/%m/%Y}.")
    contrato.ajustado = hoy
    contrato.save(update_fields=["ajustado"])
    if contrato.pacto.proporcional:
        prima, provisional = cedida_devengada(contrato, hoy)
        siniestros = contrato.siniestros.aggregate(total=suma("incurrido"))["total"]
        comision, utilidad = comision_definitiva(contrato.pacto.comision, prima, siniestros)
        ajuste = provisional - comision if contrato.pacto.comision.escala else CERO
        igualar_cargo(usuario, contrato, Concepto.COMISION, ajuste, mes)
        igualar_cargo(usuario, contrato, Concepto.UTILIDAD, -utilidad, mes)
    else:
        ajuste = sum(primas_de_capas(contrato), CERO) - sum(depositos_de(contrato), CERO)
        igualar_cargo(usuario, contrato, Concepto.AJUSTE, ajuste, mes)
        poner_al_dia_excesos(contrato.moneda)
    anotar(usuario, contrato, "Ajustó el contrato")
