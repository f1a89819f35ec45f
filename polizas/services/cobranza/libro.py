"""Bringing a policy's account up to date after anything is written to it.

Credit notes take their recibos first, freeing any money that had paid them. Free money then goes to the recibo with
the nearest limit. Nothing is rewritten: a change of mind is a negative application.
"""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import reduce

from nucleo import reloj
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.services.meses import mes_contable
from polizas.calculo.cobranza.vencimientos import Deuda
from polizas.models import Poliza
from polizas.models.cobranza import (
    Aplicacion,
    Devolucion,
    EstadoDeRecibo,
    Pago,
    Parte,
    PrimaCobrada,
    Recibo,
)
from polizas.selectors.impago import deudas_de, hace_cesar, reanudaciones_de

_COBRADO = ("prima", "iva", "comision", "iva_de_comision")


def _suma(aplicaciones: Iterable[Aplicacion]) -> Decimal:
    return sum((aplicacion.importe for aplicacion in aplicaciones), CERO)


class Libro:
    """One policy's rows, in memory. The caller holds the policy's lock."""

    def __init__(self, poliza: Poliza) -> None:
        self.poliza = poliza
        recibos = poliza.recibos.select_related("movimiento").order_by("pk")
        self.recibos = {recibo.pk: recibo for recibo in recibos}
        self.pagos = {pago.pk: pago for pago in poliza.cobros.select_related("reverso").order_by("recibido", "pk")}
        self.aplicaciones = list(poliza.aplicaciones.order_by("pk"))

    def _de(self, origen: Pago | Recibo, parte: str) -> list[Aplicacion]:
        campo = "pago_id" if isinstance(origen, Pago) else "nota_id"
        return [una for una in self.aplicaciones if getattr(una, campo) == origen.pk and una.parte == parte]

    def _en(self, recibo: Recibo, parte: str) -> list[Aplicacion]:
        return [una for una in self.aplicaciones if una.recibo_id == recibo.pk and una.parte == parte]

    def libre(self, origen: Pago | Recibo, parte: str) -> Decimal:
        if isinstance(origen, Pago):
            importe = origen.importe if origen.parte == parte and not origen.revertido else CERO
        else:
            importe = max(-origen.a_cargo_de(parte), CERO)
        return importe - _suma(self._de(origen, parte))

    def saldo(self, recibo: Recibo, parte: str) -> Decimal:
        """Negative on a credit note that has not been used."""
        return max(recibo.a_cargo_de(parte), CERO) - _suma(self._en(recibo, parte)) - self.libre(recibo, parte)

    def _aplicar(
        self, origen: Pago | Recibo, destino: Recibo | Devolucion, parte: str, importe: Decimal, efectiva: datetime
    ) -> None:
        enlaces = {
            "pago" if isinstance(origen, Pago) else "nota": origen,
            "recibo" if isinstance(destino, Recibo) else "devolucion": destino,
        }
        self.aplicaciones.append(
            Aplicacion(poliza=self.poliza, parte=parte, importe=importe, efectiva=efectiva, **enlaces)
        )

    def deshacer(self, pago: Pago) -> None:
        for una in self._de(pago, pago.parte):
            if una.recibo_id:
                self._aplicar(pago, self.recibos[una.recibo_id], una.parte, -una.importe, una.efectiva)

    def devolver(self, devolucion: Devolucion) -> None:
        falta, parte = devolucion.importe, devolucion.parte
        origenes: list[Pago | Recibo] = [*self.recibos.values(), *reversed(self.pagos.values())]
        for origen in origenes:
            if (importe := min(falta, self.libre(origen, parte))) > 0:
                self._aplicar(origen, devolucion, parte, importe, devolucion.creado)
                falta -= importe

    def _liberar(self, recibo: Recibo, parte: str, efectiva: datetime) -> None:
        """Take back what a recibo holds beyond its amount: the latest payment first."""
        for pago in sorted(self.pagos.values(), key=lambda uno: uno.recibido, reverse=True):
            puesto = _suma(una for una in self._en(recibo, parte) if una.pago_id == pago.pk)
            if (importe := min(puesto, -self.saldo(recibo, parte))) > 0:
                self._aplicar(pago, recibo, parte, -importe, max(efectiva, pago.recibido))

    def _aplicar_nota(self, nota: Recibo, parte: str) -> None:
        def orden(recibo: Recibo) -> tuple[bool, bool, int, int]:
            return recibo.pk == nota.anula_id, recibo.numero == nota.numero, recibo.numero, recibo.pk

        efectiva = min(nota.creado, nota.movimiento.efecto)
        for recibo in sorted(self.recibos.values(), key=orden, reverse=True):
            cabe = recibo.a_cargo_de(parte) - _suma(una for una in self._en(recibo, parte) if una.nota_id)
            if (importe := min(cabe, self.libre(nota, parte))) > 0:
                self._aplicar(nota, recibo, parte, importe, efectiva)
                self._liberar(recibo, parte, efectiva)

    def _aplicar_pago(self, pago: Pago) -> None:
        efectiva = max([pago.recibido, *(una.efectiva for una in self._de(pago, pago.parte))])
        for recibo in sorted(self.recibos.values(), key=lambda uno: (uno.pk != pago.recibo_id, uno.limite, uno.pk)):
            if (importe := min(self.saldo(recibo, pago.parte), self.libre(pago, pago.parte))) > 0:
                self._aplicar(pago, recibo, pago.parte, importe, efectiva)

    def _cobrado(self, recibo: Recibo, saldada: bool) -> tuple[Decimal, ...]:
        """Money collected, split in the proportions of what credit notes have left of the recibo.

        A note may use up a recibo made up differently from itself. What that leaves over counts once the account is
        ``saldada``, so that commission ends on the policy's net premium.
        """
        neta, iva, total, dinero = recibo.neta, recibo.iva, recibo.total, CERO
        for una in (una for una in self.aplicaciones if una.recibo_id == recibo.pk):
            if una.pago_id:
                dinero += una.importe
            elif una.nota_id and (nota := self.recibos[una.nota_id]).total:
                neta -= una.importe * nota.neta / nota.total
                iva -= una.importe * nota.iva / nota.total
                total -= una.importe
        parte = dinero / total if total > 0 else Decimal(saldada and not recibo.es_nota)
        prima = redondear(neta * parte)
        comision = redondear(prima * recibo.comision_pct / CIEN) if recibo.agente_id else CERO
        base = recibo.total - recibo.iva
        iva_de_comision = redondear(comision * round(recibo.iva / base, 4)) if base else CERO
        return prima, redondear(iva * parte), comision, iva_de_comision

    def _reconocer_cobros(self, fecha: date) -> None:
        previos: dict[int, list[Decimal]] = defaultdict(lambda: [CERO] * len(_COBRADO))
        for recibo_id, *importes in PrimaCobrada.objects.filter(recibo__poliza=self.poliza).values_list(
            "recibo", *_COBRADO
        ):
            previos[recibo_id] = [a + b for a, b in zip(previos[recibo_id], importes, strict=True)]
        saldada = not any(self.saldo(recibo, parte) for recibo in self.recibos.values() for parte in Parte)
        for recibo in self.recibos.values():
            cambios = [a - b for a, b in zip(self._cobrado(recibo, saldada), previos[recibo.pk], strict=True)]
            if any(cambios):
                PrimaCobrada.objects.create(
                    recibo=recibo,
                    agente_id=recibo.agente_id,
                    moneda=recibo.moneda,
                    fecha=fecha,
                    mes=mes_contable(fecha),
                    **dict(zip(_COBRADO, cambios, strict=True)),
                )

    def _proyectar(self) -> None:
        poliza, recibos = self.poliza, list(self.recibos.values())
        deudas, reanudaciones = deudas_de(poliza, recibos, self.aplicaciones), reanudaciones_de(poliza)
        estados = []
        for recibo in recibos:
            deuda = reduce(Deuda.tras, reanudaciones, deudas[recibo.pk])
            subsidio = self.saldo(recibo, Parte.SUBSIDIO)
            estados.append(
                EstadoDeRecibo(
                    recibo=recibo,
                    poliza=poliza,
                    saldo=self.saldo(recibo, Parte.CONTRATANTE) + subsidio,
                    saldo_del_subsidio=subsidio,
                    limite=deuda.limite,
                    ultimo_dia=(deuda.limite - timedelta(seconds=1)).astimezone(poliza.zona).date(),
                    cesa=deuda.limite if deuda.incumplida and hace_cesar(poliza, recibo, deuda) else None,
                )
            )
        campos = ["saldo", "saldo_del_subsidio", "limite", "ultimo_dia", "cesa"]
        EstadoDeRecibo.objects.bulk_create(
            estados, update_conflicts=True, update_fields=campos, unique_fields=["recibo"]
        )

    def asentar(self, fecha: date | None = None) -> None:
        """``fecha`` is the day of the payment that is being recorded, if it is not today."""
        for parte in Parte:
            for nota in self.recibos.values():
                if self.libre(nota, parte) > 0:
                    self._aplicar_nota(nota, parte)
        for pago in self.pagos.values():
            if self.libre(pago, pago.parte) > 0:
                self._aplicar_pago(pago)
        Aplicacion.objects.bulk_create([una for una in self.aplicaciones if una.pk is None])
        if self.pagos:
            self._reconocer_cobros(fecha or reloj.hoy())
        self._proyectar()
