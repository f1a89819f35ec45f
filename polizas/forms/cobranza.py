"""The forms of billing."""

from dataclasses import replace
from typing import Any

from django import forms
from django.urls import reverse

from nucleo import reloj
from nucleo.campos import Campo, Tipo
from nucleo.models import Moneda, Usuario
from nucleo.web.entradas import Entrada, Registro
from nucleo.web.formularios import Formulario, FormularioDeEsquema, entrada
from polizas.models import Poliza
from polizas.selectors.polizas import polizas_visibles
from polizas.services.cobranza.pagos import FECHA, FORMA, IMPORTE, MONEDA_Y_SERIE, MOTIVO, PARTE, REFERENCIA


def _de_la_cuenta(poliza: Poliza, campos: list[Campo], datos: Any, inicial: dict[str, Any]) -> FormularioDeEsquema:
    if poliza.subsidio_pct:
        pagadores = {"contratante": poliza.contratante.nombre, "subsidio": poliza.subsidiante or "Subsidio"}
        campos = [replace(PARTE, opciones=pagadores), *campos]
    return FormularioDeEsquema(campos, datos, initial=inicial, moneda=poliza.moneda)


def formulario_de_pago(poliza: Poliza, datos: Any, **inicial: Any) -> FormularioDeEsquema:
    campos = [IMPORTE, FECHA, FORMA, REFERENCIA]
    if poliza.moneda == Moneda.USD:
        monedas = {moneda.value: moneda.label for moneda in (Moneda.USD, MONEDA_Y_SERIE[poliza.pais][0])}
        ayuda = "Los pesos se convierten al tipo de cambio de la fecha del pago."
        campos.insert(1, Campo("moneda", "Moneda", Tipo.OPCION, defecto="USD", opciones=monedas, ayuda=ayuda))
    return _de_la_cuenta(poliza, campos, datos, inicial | {"fecha": poliza.dia(reloj.ahora())})


def formulario_de_devolucion(poliza: Poliza, datos: Any, **inicial: Any) -> FormularioDeEsquema:
    return _de_la_cuenta(poliza, [IMPORTE, FORMA, REFERENCIA], datos, inicial)


class MotivoForm(Formulario):
    motivo = Entrada(MOTIVO)


class ProrrogaForm(Formulario):
    ultimo_dia = entrada("ultimo_dia", "Nuevo último día para pagar", Tipo.FECHA)
    motivo = Entrada(MOTIVO)


class CorteForm(Formulario):
    corte = entrada("corte", "Cobros hasta el", Tipo.FECHA)


class CfdiForm(Formulario):
    xml = forms.FileField(label="XML timbrado", required=False, help_text="Se comprueba su importe y se guarda.")
    uuid = entrada("uuid", "Folio fiscal (UUID)", requerido=False, ayuda="No hace falta si adjunta el XML.")


def describir_poliza(poliza: Poliza) -> str:
    return f"{poliza.numero} · {poliza.contratante.nombre}"


class DepositoForm(Formulario):
    def __init__(self, usuario: Usuario, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        self.fields["poliza"] = Registro(
            polizas_visibles(usuario),
            reverse("polizas:polizas_por_cobrar"),
            clave="token",
            texto=describir_poliza,
            label="Póliza",
            help_text="Escriba su número o el nombre del contratante.",
        )
        self.fields["parte"] = Entrada(PARTE)
