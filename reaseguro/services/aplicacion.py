"""Applying a change of programme to business already written."""

from nucleo import reloj
from nucleo.models import Moneda, Trabajo, Usuario
from nucleo.permisos import exigir
from nucleo.services.meses import esperar_asientos, mes_contable
from nucleo.services.trabajos import encolar, tarea
from nucleo.services.transacciones import servicio, transaccion
from polizas.models import Poliza
from reaseguro.calculo.pactos import PROPORCIONALES
from reaseguro.models import Contrato
from reaseguro.permisos import OPERAR
from reaseguro.selectors.programa import polizas_al_alcance, tratados
from reaseguro.services.cesiones import ceder_de_nuevo
from reaseguro.services.recuperaciones import recuperar_excesos

POLIZAS_POR_PARTE = 200


@servicio
def poner_al_dia_excesos(moneda: str) -> None:
    anulados = Contrato.objects.filter(moneda=moneda, estado=Contrato.Estado.ANULADO).exclude(forma__in=PROPORCIONALES)
    excesos = [pacto for pacto in tratados(moneda) if not pacto.proporcional]
    recuperar_excesos(excesos, moneda, reloj.hoy(), mes_contable(), anulados.values_list("pk", flat=True))


@servicio
def aplicar_a_la_cartera(usuario: Usuario, contrato: Contrato) -> Trabajo:
    """Safe to repeat: only differences are posted."""
    exigir(usuario, OPERAR)
    return encolar(
        _aplicar,
        usuario,
        f"Aplicar «{contrato}» a la cartera",
        {"contrato": contrato.pk},
        objeto=contrato,
        url=contrato.get_absolute_url(),
    )


@tarea("reaseguro.aplicar")
def _aplicar(trabajo: Trabajo, contrato: int) -> None:
    with transaccion():  # an issue that read the programme before it changed must be in the list below
        esperar_asientos()
    este = Contrato.objects.get(pk=contrato)
    polizas = polizas_al_alcance(este.pacto, este.moneda)
    if este.riesgo:
        polizas = polizas.filter(solicitud=este.solicitud) if este.solicitud else polizas.filter(pk=este.poliza_id or 0)
    elif not este.pacto.proporcional:
        polizas = polizas.filter(siniestros__isnull=False).distinct()
    ids = list(polizas.order_by("pk").values_list("pk", flat=True))
    for inicio in range(0, len(ids), POLIZAS_POR_PARTE):
        parte = {"polizas": ids[inicio : inicio + POLIZAS_POR_PARTE]}
        encolar(_ceder_polizas, trabajo.usuario, "Ceder pólizas", parte, padre=trabajo)
    encolar(_recuperar, trabajo.usuario, "Recuperar excesos", {"moneda": este.moneda}, padre=trabajo, etapa=1)


@tarea("reaseguro.ceder_polizas")
def _ceder_polizas(trabajo: Trabajo, polizas: list[int]) -> None:
    for poliza in Poliza.objects.filter(pk__in=polizas):
        ceder_de_nuevo(poliza)


@tarea("reaseguro.recuperar", cada="dia", descripcion="Poner al día los contratos no proporcionales")
def _recuperar(trabajo: Trabajo, moneda: str = "") -> None:
    """Daily too, because a stop loss moves with premium even when no claim does."""
    for una in [moneda] if moneda else Moneda.values:
        poner_al_dia_excesos(una)
