"""Proving from the stored rows that the claims are in order."""

from collections import defaultdict
from decimal import Decimal

from django.db.models import F, Q

from nucleo import formato
from nucleo.models import suma
from siniestros.models import TERMINADOS, Afectacion, Asiento, Clase, OrdenDePago, Reinstalacion


def limites_rebasados() -> list[str]:
    """Payments are added up in the order of the losses, with the reinstatements that came before each."""
    pagos = (
        Afectacion.objects.filter(suma_asegurada__gt=0, asientos__clase=Clase.INDEMNIZACION)
        .values_list(
            "inciso", "cobertura", "se_agota", "suma_asegurada", "siniestro__ocurrencia", "siniestro__folio", "nombre"
        )
        .annotate(pagado=suma("asientos__pagado_total"))
        .order_by("siniestro__ocurrencia", "siniestro__folio")
    )
    repuesto = defaultdict(list)
    for *llave, desde, importe in Reinstalacion.objects.values_list(
        "afectacion__inciso", "afectacion__cobertura", "desde", "importe"
    ):
        repuesto[tuple(llave)].append((desde, importe))
    acumulado: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
    mayor: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
    fallas = []
    for inciso, cobertura, se_agota, asegurada, ocurrencia, folio, nombre, pagado in pagos.iterator():
        par = (inciso, cobertura)
        acumulado[par] += pagado
        mayor[par] = max(mayor[par], asegurada)
        limite = mayor[par] + sum(importe for desde, importe in repuesto.get(par, ()) if desde < ocurrencia)
        exceso = max(pagado - asegurada, acumulado[par] - limite if se_agota else 0)
        if pagado and exceso > 0:
            fallas.append(f"Siniestro {folio}: lo pagado por «{nombre}» rebasa su límite en {formato.dinero(exceso)}.")
    return fallas


def descuadres() -> list[str]:
    """An ended claim keeps no reserve, and the ledger holds what each paid order paid, less creditable IVA.

    The lines of a reversed payment add up to nothing.
    """
    esperando = OrdenDePago.objects.filter(estado=OrdenDePago.Estado.EMITIDA).values("siniestro")
    terminados = Asiento.objects.filter(siniestro__estado__in=TERMINADOS).exclude(siniestro__in=esperando)
    con_reserva = terminados.values_list("siniestro__folio").annotate(saldo=suma("reserva")).exclude(saldo=0)
    pagadas = OrdenDePago.objects.filter(estado=OrdenDePago.Estado.PAGADA).exclude(tipo=OrdenDePago.Tipo.REMANENTE)
    asentadas = pagadas.values_list("folio").annotate(
        saldo=suma("asientos__pagado_total", ~Q(asientos__clase=Clase.MORA))
    )
    distintas = asentadas.exclude(saldo=F("principal")).exclude(saldo=F("principal") - F("iva"))
    revertidas = OrdenDePago.objects.filter(estado=OrdenDePago.Estado.REVERTIDA).values_list("folio")
    sin_revertir = revertidas.annotate(saldo=suma("asientos__pagado_total")).exclude(saldo=0)
    return [
        *(
            f"Siniestro {folio}: terminó y conserva una reserva de {formato.dinero(saldo)}."
            for folio, saldo in con_reserva
        ),
        *(
            f"Orden de pago {folio}: el libro registra otro importe, {formato.dinero(saldo)}."
            for folio, saldo in [*distintas, *sin_revertir]
        ),
    ]
