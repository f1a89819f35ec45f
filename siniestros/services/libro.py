"""The only code that writes the ledger and takes from a limit. Callers hold the claim's lock."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from nucleo import formato, reloj
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.services.meses import mes_contable
from polizas.models import Inciso
from siniestros import puntos
from siniestros.calculo.renglones import Llave
from siniestros.models import INGRESOS, Afectacion, Asiento, Clase, OrdenDePago, Siniestro
from siniestros.selectors.caso import Verificacion
from siniestros.selectors.saldos import Limites, Saldo, ordenado_por_cobertura, saldos_por_cobertura


@dataclass(frozen=True)
class Apunte:
    """``reserva`` is the new balance outstanding; with none, the payment uses up what there was."""

    afectacion: Afectacion
    clase: str
    tipo: str
    reserva: Decimal | None = None
    pagado: Decimal = CERO
    concepto: str = ""
    orden: OrdenDePago | None = None


def _nuevo_saldo(antes: Saldo, apunte: Apunte, participacion_pct: Decimal) -> Saldo:
    """Our share is taken of the balances, not of each line, so that rounding leaves nothing behind."""
    if apunte.reserva is not None:
        reserva = apunte.reserva
    elif apunte.clase in INGRESOS:
        reserva = min(CERO, antes.reserva - min(CERO, apunte.pagado))
    else:
        reserva = max(CERO, antes.reserva - max(CERO, apunte.pagado))
    pagado = antes.pagado + apunte.pagado
    parte = 1 if apunte.clase == Clase.MORA else participacion_pct / CIEN  # each insurer bears its own delay
    return Saldo(reserva, pagado, redondear(reserva * parte), redondear(pagado * parte))


def asentar(usuario: Usuario, siniestro: Siniestro, apuntes: Iterable[Apunte], dia: date | None = None) -> None:
    dia = dia or reloj.hoy()
    saldos, mes, asientos = saldos_por_cobertura(siniestro), mes_contable(dia), []
    for apunte in apuntes:
        afectacion = apunte.afectacion
        antes = saldos[afectacion.pk, apunte.clase]
        saldos[afectacion.pk, apunte.clase] = ahora = _nuevo_saldo(antes, apunte, siniestro.poliza.participacion_pct)
        if ahora == antes:
            continue
        primera = apunte.tipo == Asiento.Tipo.AJUSTE and antes == Saldo()
        propio = ahora.pagado_propio - antes.pagado_propio
        asientos.append(
            Asiento(
                creado_por=usuario,
                siniestro=siniestro,
                afectacion=afectacion,
                poliza=siniestro.poliza,
                inciso_id=afectacion.inciso_id,
                cobertura=afectacion.cobertura,
                ramo_contable=afectacion.ramo_contable,
                moneda=siniestro.moneda,
                clase=apunte.clase,
                tipo=Asiento.Tipo.ESTIMACION if primera else apunte.tipo,
                ocurrido=siniestro.dia,
                fecha=dia,
                mes=mes,
                reserva=ahora.reserva_propia - antes.reserva_propia,
                pagado=propio,
                reserva_total=ahora.reserva - antes.reserva,
                pagado_total=apunte.pagado,
                por_otras=apunte.pagado - propio if siniestro.poliza.es_lider else CERO,
                concepto=apunte.concepto[:250],
                orden=apunte.orden,
            )
        )
    if asientos:
        Asiento.objects.bulk_create(asientos)
        for reaccion in puntos.al_asentar.registrados:
            reaccion(usuario, siniestro, asientos)


def liberar(usuario: Usuario, siniestro: Siniestro, concepto: str, *clases: str, dia: date | None = None) -> None:
    """Release what is outstanding of these kinds, or of all."""
    afectaciones = siniestro.afectaciones.in_bulk()
    apuntes = [
        Apunte(afectaciones[afectacion], clase, Asiento.Tipo.LIBERACION, CERO, concepto=concepto)
        for (afectacion, clase), saldo in saldos_por_cobertura(siniestro).items()
        if saldo.reserva and (not clases or clase in clases)
    ]
    asentar(usuario, siniestro, apuntes, dia)


def abrir_afectacion(siniestro: Siniestro, inciso: Inciso, clave: str, suma: Decimal) -> Afectacion:
    cobertura = siniestro.poliza.tarifa.coberturas[clave]
    return siniestro.afectaciones.create(
        inciso=inciso,
        cobertura=clave,
        nombre=cobertura.nombre,
        ramo_contable=cobertura.ramo_contable,
        se_agota=cobertura.se_agota,
        suma_asegurada=suma,
    )


def afectar(siniestro: Siniestro, verificacion: Verificacion, otras: Iterable[Llave] = ()) -> dict[Llave, Afectacion]:
    """The claim's covers, opening those that answer or are named, and following any change to their sums."""
    afectaciones = {(una.inciso.numero, una.cobertura): una for una in siniestro.afectaciones.select_related("inciso")}
    vigentes = verificacion.coberturas
    for llave in dict.fromkeys([*verificacion.responden, *otras, *(una for una in afectaciones if una in vigentes)]):
        suma = vigentes[llave].suma_asegurada
        if llave not in afectaciones:
            afectaciones[llave] = abrir_afectacion(siniestro, verificacion.incisos[llave[0]], llave[1], suma)
        elif afectaciones[llave].suma_asegurada != suma and suma >= afectaciones[llave].comprometido:
            afectaciones[llave].suma_asegurada = suma
            afectaciones[llave].save(update_fields=["suma_asegurada"])
    return afectaciones


def comprometer(siniestro: Siniestro, aprobado: Mapping[int, Decimal] | None = None) -> None:
    """Hold of each limit what is approved or ordered, whichever is more, or refuse if it does not fit."""
    afectaciones = list(siniestro.afectaciones.all())
    ordenado = ordenado_por_cobertura(siniestro)
    limites = Limites([una.inciso_id for una in afectaciones], sin=siniestro)
    for una in afectaciones:
        antes = (una.aprobado, una.comprometido)
        if aprobado is not None:
            una.aprobado = aprobado.get(una.pk, CERO)
        una.comprometido = max(una.aprobado, ordenado[una.pk])
        disponible = limites.disponible(una.inciso_id, una.cobertura, una.suma_asegurada, siniestro.ocurrencia)
        if una.suma_asegurada and una.comprometido > max(disponible, antes[1]):
            pedido, tope = (formato.dinero(importe, siniestro.moneda) for importe in (una.comprometido, disponible))
            raise ErrorDeNegocio(f"«{una}» pagaría {pedido} en este siniestro, y de su límite solo quedan {tope}.")
        if (una.aprobado, una.comprometido) != antes:
            una.save(update_fields=["aprobado", "comprometido"])
