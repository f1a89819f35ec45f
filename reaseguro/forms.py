"""The forms of reinsurance. Each contract's own terms come from its Esquema."""

from datetime import date
from decimal import Decimal
from typing import Any

from django import forms

from nucleo import reloj
from nucleo.campos import Campo, Esquema, Tipo
from nucleo.fechas import sumar_meses
from nucleo.web.formularios import Formulario, FormularioDeEsquema, entrada
from reaseguro.calculo.pactos import PROPORCIONALES, Forma
from reaseguro.models import Contrato, Reasegurador
from reaseguro.services.contratos import Generales
from tarifas.contrato.comunes import MONEDA
from tarifas.contrato.registro import ramos
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de

BASES = {
    "suscripcion": "Las pólizas que empiezan en su vigencia",
    "ocurrencia": "Los siniestros que ocurren en su vigencia",
}


def coberturas_conocidas() -> dict[str, str]:
    aprobadas = Version.objects.exclude(estado=Version.Estado.BORRADOR).order_by("producto__ramo", "pk")
    return {clave: una.nombre for version in aprobadas for clave, una in tarifa_de(version).coberturas.items()}


def esquema_general(forma: Forma) -> Esquema:
    hoy = reloj.hoy()
    alcance: dict[str, Any] = {"requerido": False, "seccion": "Alcance"}
    detalle: dict[str, Any] = {"requerido": False, "seccion": "Limitar a ciertas coberturas o zonas", "plegado": True}
    return (
        Campo("nombre", "Nombre"),
        MONEDA,
        Campo("desde", "Primer día", Tipo.FECHA, defecto=date(hoy.year, 1, 1)),
        Campo("hasta", "Último día", Tipo.FECHA, defecto=date(hoy.year, 12, 31)),
        Campo(
            "base",
            "Cubre",
            Tipo.OPCION,
            opciones=BASES,
            defecto="suscripcion" if forma in PROPORCIONALES else "ocurrencia",
        ),
        Campo(
            "orden",
            "Orden en el programa",
            Tipo.ENTERO,
            minimo=1,
            maximo=99,
            defecto=list(Forma).index(forma),
            ayuda="Trabaja sobre lo que dejan los de orden menor. Los proporcionales van primero.",
        ),
        Campo(
            "ramos",
            "Ramos",
            Tipo.OPCIONES,
            opciones={uno.clave: uno.nombre for uno in ramos()},
            ayuda="Ninguno marcado: todos.",
            **alcance,
        ),
        Campo("coberturas", "Coberturas", Tipo.OPCIONES, opciones=coberturas_conocidas(), **detalle),
        Campo("zonas", "Zonas", Tipo.TEXTO_LARGO, ayuda="Una por renglón, como las nombra la tarifa.", **detalle),
    )


def valores_generales(contrato: Contrato) -> dict[str, Any]:
    copiados = {
        campo: getattr(contrato, campo)
        for campo in ("nombre", "moneda", "desde", "hasta", "orden", "ramos", "coberturas")
    }
    return copiados | {
        "base": "ocurrencia" if contrato.por_ocurrencia else "suscripcion",
        "zonas": "\n".join(contrato.zonas),
    }


def generales_de(formulario: FormularioDeEsquema) -> Generales:
    datos = formulario.datos
    zonas = tuple(zona.strip() for zona in datos.pop("zonas").splitlines() if zona.strip())
    return Generales(por_ocurrencia=datos.pop("base") == "ocurrencia", zonas=zonas, **datos)


class PanelForm(FormularioDeEsquema):
    titulo = "Reaseguradores"

    def __init__(self, datos: Any, contrato: Contrato | None = None) -> None:
        self.reaseguradores = {str(uno.token): uno for uno in Reasegurador.objects.order_by("nombre")}
        columnas = (
            Campo(
                "reasegurador",
                "Reasegurador",
                Tipo.OPCION,
                opciones={k: v.nombre for k, v in self.reaseguradores.items()},
            ),
            Campo("porcentaje", "Participación", Tipo.PORCENTAJE, positivo=True, maximo=100),
        )
        partes = contrato.panel.select_related("reasegurador") if contrato else ()
        inicial = [{"reasegurador": str(uno.reasegurador.token), "porcentaje": uno.porcentaje} for uno in partes]
        campo = Campo(
            "panel", "Participaciones", Tipo.FILAS, columnas=columnas, ayuda="Lo que falte para el 100 % se retiene."
        )
        super().__init__([campo], datos, initial={"panel": inicial})

    @property
    def panel(self) -> list[tuple[Reasegurador, Decimal]]:
        return [(self.reaseguradores[fila["reasegurador"]], fila["porcentaje"]) for fila in self.datos["panel"]]


class ReaseguradorForm(Formulario):
    nombre = entrada("nombre", "Nombre")
    registro = entrada("registro", "Registro ante la autoridad", requerido=False)
    pais = entrada("pais", "País", requerido=False)
    correo = forms.EmailField(label="Correo electrónico", required=False)


class TerminosForm(FormularioDeEsquema):
    titulo = "Términos"


class MotivoForm(Formulario):
    motivo = entrada("motivo", "Motivo", Tipo.TEXTO_LARGO)


class RemesaForm(FormularioDeEsquema):
    def __init__(self, datos: Any, *contraparte: Campo) -> None:
        esquema = (
            *contraparte,
            Campo("sentido", "Movimiento", Tipo.OPCION, opciones={"pago": "Le pagamos", "cobro": "Nos pagó"}),
            MONEDA,
            Campo("importe", "Importe", Tipo.DINERO, positivo=True),
            Campo("fecha", "Fecha", Tipo.FECHA, defecto=reloj.hoy()),
            Campo("referencia", "Referencia"),
        )
        super().__init__(esquema, datos)

    @property
    def remesa(self) -> dict[str, Any]:
        """With the amount signed."""
        datos = dict(self.datos)
        datos["importe"] *= 1 if datos.pop("sentido") == "pago" else -1
        return datos


def esquema_de_periodo() -> Esquema:
    mes = reloj.hoy().replace(day=1)
    meses = {f"{uno:%Y-%m-%d}": f"{uno:%m/%Y}" for uno in (sumar_meses(mes, -atras) for atras in range(120))}
    return (
        MONEDA,
        Campo("desde", "Primer mes", Tipo.OPCION, opciones=meses, defecto=f"{mes:%Y}-01-01"),
        Campo("hasta", "Último mes", Tipo.OPCION, opciones=meses, defecto=f"{mes:%Y-%m-%d}"),
    )
