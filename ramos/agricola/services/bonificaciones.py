"""Spending credits on a new policy, and getting them back when its premium is refunded."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from nucleo import reloj
from nucleo.dinero import CERO
from nucleo.errores import Conflicto
from nucleo.models import suma
from polizas.models import Movimiento, Partida
from polizas.puntos import Efecto, PrimaExtra, Reaccion
from ramos.agricola.calculo.sobrante import consumir
from ramos.agricola.campos.producto import COBERTURA
from ramos.agricola.models import Sobrante, UsoDeBonificacion
from ramos.agricola.ramo import AGRICOLA
from ramos.agricola.selectors.sobrante import creditos_de

BONIFICACION = Partida.Concepto.BONIFICACION


def _bonifica(efecto: Efecto) -> bool:
    return efecto.poliza.ramo is AGRICOLA and efecto.poliza.tarifa.parametros["bonifica"]


def _por_inciso(efecto: Efecto, *conceptos: str) -> dict[int, Decimal]:
    importes: dict[int, Decimal] = defaultdict(Decimal)
    for partida in efecto.partidas:
        if partida.concepto in conceptos:
            importes[partida.inciso.numero] += partida.importe
    return importes


def _productores(efecto: Efecto) -> dict[int, int]:
    return {tramo.inciso.numero: tramo.asegurado_id or efecto.poliza.asegurado_id for tramo in efecto.tramos}


def _por_aplicar(efecto: Efecto) -> Iterator[tuple[int, Decimal]]:
    """A premium that was agreed, or charged by another system, is left as it is."""
    pactados = {peticion.inciso for peticion in efecto.peticiones if "pactada" in peticion.terminos}
    productores, primas = _productores(efecto), _por_inciso(efecto, *Partida.DE_TARIFA)
    creditos = creditos_de({uno for uno in productores.values() if uno}, efecto.poliza)
    saldos = {productor: sum(credito.saldo for credito in suyos) for productor, suyos in creditos.items()}
    for numero, productor in productores.items():
        if numero not in pactados and (importe := min(saldos.get(productor, CERO), primas[numero])):
            saldos[productor] -= importe
            yield numero, -importe


def _por_devolver(efecto: Efecto) -> Iterator[tuple[int, Decimal]]:
    """The credit that the premium left can no longer absorb, which would otherwise be refunded in cash."""
    bajas = {numero: importe for numero, importe in _por_inciso(efecto, *Partida.DE_TARIFA).items() if importe < 0}
    incisos = [efecto.incisos[numero].pk for numero in bajas]
    usos = UsoDeBonificacion.objects.filter(inciso__in=incisos).values_list("inciso__numero")
    if aplicado := dict(usos.annotate(total=suma("importe"))):
        partidas = Partida.objects.filter(inciso__in=incisos, concepto__in=Partida.DE_TARIFA)
        primas = dict(partidas.values_list("inciso__numero").annotate(total=suma("importe")))
        for numero, credito in aplicado.items():
            if (sobra := credito - primas[numero] - bajas[numero]) > 0:
                yield numero, min(sobra, credito)


class Bonificar(Reaccion):
    def cargos(self, efecto: Efecto) -> Iterator[PrimaExtra]:
        if not _bonifica(efecto):
            return
        poliza, emision = efecto.poliza, efecto.movimiento.tipo == Movimiento.Tipo.EMISION
        if emision and poliza.fin <= reloj.ahora():
            return
        for numero, importe in list(_por_aplicar(efecto) if emision else _por_devolver(efecto)):
            yield PrimaExtra(numero, COBERTURA, importe, BONIFICACION)

    def aplicar(self, efecto: Efecto) -> None:
        if not _bonifica(efecto) or not (importes := _por_inciso(efecto, BONIFICACION)):
            return
        emision = efecto.movimiento.tipo == Movimiento.Tipo.EMISION
        usos = _gastar(efecto, importes) if emision else _devolver(efecto, importes)
        UsoDeBonificacion.objects.bulk_create(
            (
                UsoDeBonificacion(
                    sobrante_id=sobrante, inciso=efecto.incisos[numero], movimiento=efecto.movimiento, importe=importe
                )
                for numero, sobrante, importe in usos
                if importe
            ),
            batch_size=2000,
        )


def _gastar(efecto: Efecto, importes: dict[int, Decimal]) -> Iterator[tuple[int, int, Decimal]]:
    productores = _productores(efecto)
    quienes = {productores[numero] for numero in importes}
    list(Sobrante.objects.filter(productor__in=quienes).select_for_update(no_key=True).order_by("pk").values_list("pk"))
    creditos = creditos_de(quienes, efecto.poliza)
    for numero, importe in importes.items():
        suyos = creditos[productores[numero]]
        partes = consumir([credito.saldo for credito in suyos], -importe)
        if sum(partes) != -importe:
            raise Conflicto("Otra póliza acaba de usar esta bonificación. Emita de nuevo para recalcular la prima.")
        for credito, parte in zip(suyos, partes, strict=True):
            credito.saldo -= parte
            yield numero, credito.pk, parte


def _devolver(efecto: Efecto, importes: dict[int, Decimal]) -> Iterator[tuple[int, int, Decimal]]:
    """The newest credit first, as it lasts longest."""
    usos = UsoDeBonificacion.objects.filter(inciso__in=[efecto.incisos[numero].pk for numero in importes])
    aplicados: dict[int, dict[int, Decimal]] = defaultdict(dict)
    for numero, sobrante, total in (
        usos.values_list("inciso__numero", "sobrante").annotate(total=suma("importe")).order_by("-sobrante")
    ):
        aplicados[numero][sobrante] = total
    for numero, suyos in aplicados.items():
        for sobrante, parte in zip(suyos, consumir(list(suyos.values()), importes[numero]), strict=True):
            yield numero, sobrante, -parte
