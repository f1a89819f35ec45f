"""Work for the underwriter and the billing desk, on the policies that the ramos have issued."""

from datetime import timedelta
from decimal import Decimal

from nucleo import reloj
from nucleo.demostracion import Escenario
from nucleo.dinero import redondear
from nucleo.fechas import sumar_meses
from nucleo.models import suma
from nucleo.services.directorio import personas_de
from polizas.models import Poliza
from polizas.models.cobranza import PrimaCobrada, Recibo
from polizas.services.cobranza.banco import cargar_estado_de_cuenta
from polizas.services.cobranza.comisiones import liquidar_comisiones
from polizas.services.endosos import endosar, preparar_endoso


def cargar(escenario: Escenario) -> None:
    _endoso_fuera_de_secuencia(escenario)
    _cobranza(escenario)


def _endoso_fuera_de_secuencia(escenario: Escenario) -> None:
    """A draft dated before an endoso that names another lender, so that someone must choose."""
    ahora, hoy = reloj.ahora(), escenario.hoy
    en_curso = Poliza.objects.filter(inicio__lt=ahora - timedelta(days=20), fin__gt=ahora + timedelta(days=40))
    poliza = en_curso.filter(cancelada=None, beneficiario=None, version__producto__pais="MX").order_by("-pk").first()
    if poliza is None:
        return
    nombres = ("Banco Ficticio, S.A.", "Financiera de Muestra, S.A.")
    banco, financiera = personas_de(escenario["capturista"], [{"nombre": uno, "tipo": "moral"} for uno in nombres])
    motivo = "El crédito pasa al banco."
    endosar(escenario["suscriptor"], poliza, hoy + timedelta(days=15), motivo, partes={"beneficiario": banco})
    motivo = "Llegó tarde el contrato de crédito con la financiera."
    preparar_endoso(
        escenario["capturista"], poliza, hoy - timedelta(days=10), motivo, partes={"beneficiario": financiera}
    )


def _cobranza(escenario: Escenario) -> None:
    """A statement with a deposit that matches, one that is short and one with no reference; an agent's statement."""
    cajera, agente = escenario["cobranza"], escenario["agente"].persona
    abiertos = Recibo.objects.filter(moneda="MXN", estado__cesa__gt=reloj.ahora()).select_related("estado")
    depositos = [("Depósito en ventanilla", Decimal("1850.00"))]
    for recibo, parte in zip(abiertos.order_by("-vence", "pk"), (Decimal("0.5"), Decimal(1)), strict=False):
        depositos.append((f"Transferencia {recibo.folio}", redondear(recibo.estado.saldo_del_contratante * parte)))
    filas = [{"fecha": escenario.hoy, "referencia": "", "concepto": t, "importe": importe} for t, importe in depositos]
    cargar_estado_de_cuenta(cajera, filas, "MXN")

    corte = sumar_meses(escenario.hoy.replace(day=1), -1) - timedelta(days=1)
    ganadas = PrimaCobrada.objects.filter(agente=agente, moneda="MXN", fecha__lte=corte)
    if agente and ganadas.aggregate(total=suma("comision"))["total"] > 0:
        liquidar_comisiones(cajera, agente, "MXN", corte)
