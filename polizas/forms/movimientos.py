"""The forms that decide on a solicitud or start a movement."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from django import forms

from nucleo import formato, reloj
from nucleo.campos import Campo, Cuando, Tipo
from nucleo.models import Usuario
from nucleo.web.entradas import Entrada, Instante
from nucleo.web.formularios import Formulario, entrada
from nucleo.web.personas import PersonaField
from polizas.calculo.causas import DEVOLUCIONES, IMPAGO, causas_de
from polizas.entradas import INCISOS_MAXIMOS
from polizas.forms.captura import ayuda_de_hora
from polizas.models import Poliza
from polizas.models.terminos import PARTES
from polizas.services.avisos import AVISOS
from polizas.services.endosos import devolucion_por_baja
from polizas.services.traduccion import primer_dia_para_cancelar

ENDOSOS = {
    "inciso": "Cambiar los datos de un inciso: sumas, coberturas, su asegurado",
    "poliza": "Cambiar los datos de la póliza, el contratante, el beneficiario o el fin de la vigencia",
    "alta": "Dar de alta un inciso",
    "baja": "Dar de baja incisos",
    "archivo_altas": "Dar de alta incisos desde un archivo",
    "archivo_cambios": "Cambiar incisos desde un archivo",
    "archivo_bajas": "Dar de baja incisos desde un archivo",
    "texto": "Solo hacer constar algo",
}


def dia_propuesto(poliza: Poliza) -> date:
    """Today, or the nearest day of the term."""
    return min(max(reloj.hoy(), poliza.dia(poliza.inicio)), poliza.dia(poliza.fin) - timedelta(days=1))


class RechazoForm(Formulario):
    def __init__(self, motivos: Mapping[str, str], *args: Any) -> None:
        super().__init__(*args)
        self.fields["motivos"] = entrada("motivos", "Motivos", Tipo.OPCIONES, opciones=motivos)
        ayuda = "El solicitante lo recibe junto con los motivos."
        self.fields["detalle"] = entrada("detalle", "Explicación", Tipo.TEXTO_LARGO, requerido=False, ayuda=ayuda)


class CorreoForm(Formulario):
    correo = forms.EmailField(label="Correo electrónico")


class EntregaForm(Formulario):
    dia = entrada("dia", "Día en que el cliente lo recibió", Tipo.FECHA)


class MotivoForm(Formulario):
    motivo = entrada("motivo", "Motivo", ayuda="Se imprime en el endoso.")


class TextoForm(Formulario):
    motivo = entrada("motivo", "Texto del endoso", Tipo.TEXTO_LARGO)


class FechaDeEndosoForm(Formulario):
    def __init__(self, poliza: Poliza, *args: Any) -> None:
        super().__init__(*args)
        ayuda = f"{ayuda_de_hora(poliza.tarifa)} Puede ser anterior a otros endosos."
        self.fields["efecto"] = entrada(
            "efecto", "Con efecto desde", Tipo.FECHA, defecto=dia_propuesto(poliza), ayuda=ayuda
        )


class ElegirEndosoForm(Formulario):
    que = forms.ChoiceField(label="Qué se va a hacer", choices=ENDOSOS, widget=forms.RadioSelect, initial="inciso")
    cuando = {"inciso": Cuando("que", ("inciso",))}

    def __init__(self, poliza: Poliza, *args: Any) -> None:
        super().__init__(*args)
        primeros = dict(poliza.incisos.order_by("numero").values_list("numero", "descripcion")[:201])
        if len(primeros) > 200:
            self.fields["inciso"] = entrada("inciso", "Número del inciso", Tipo.ENTERO, positivo=True, maximo=10**6)
        else:
            opciones = {str(numero): f"{numero}. {descripcion}" for numero, descripcion in primeros.items()}
            unico = next(iter(opciones)) if len(opciones) == 1 else None
            self.fields["inciso"] = entrada("inciso", "Inciso", Tipo.OPCION, opciones=opciones, defecto=unico)


class PartesDeEndosoForm(Formulario):
    def __init__(self, usuario: Usuario, poliza: Poliza, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        for parte, etiqueta in PARTES.items():
            self.fields[parte] = PersonaField(usuario, label=etiqueta, required=parte != "beneficiario")
        self.fields["fin"] = entrada("fin", "Fin de la vigencia", Tipo.FECHA, ayuda=ayuda_de_hora(poliza.tarifa))


class BajaForm(Formulario):
    def __init__(self, poliza: Poliza, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        self.fields["numeros"] = entrada("numeros", "Números de inciso", ayuda="Por ejemplo: 3, 7, 10-14.")
        for campo in condiciones_de_baja(poliza):
            self.fields[campo.clave] = Entrada(campo)

    def clean_numeros(self) -> list[int]:
        numeros: list[int] = []
        for parte in filter(None, re.split(r"[\s,;]+", re.sub(r"\s*-\s*", "-", self.cleaned_data["numeros"]))):
            rango = re.fullmatch(r"(\d{1,6})(?:-(\d{1,6}))?", parte)
            if not rango or not 0 <= int(rango[2] or rango[1]) - int(rango[1]) <= INCISOS_MAXIMOS - len(numeros):
                raise forms.ValidationError(f"«{parte}» no es un número de inciso ni un rango como 10-14.")
            numeros += range(int(rango[1]), int(rango[2] or rango[1]) + 1)
        if not numeros:
            raise forms.ValidationError("Escriba al menos un número de inciso.")
        return numeros


def condiciones_de_baja(poliza: Poliza) -> list[Campo]:
    propuesta = devolucion_por_baja(poliza).value
    campos = [Campo("devolucion", "Devolución de prima", Tipo.OPCION, opciones=DEVOLUCIONES, defecto=propuesta)]
    if any(cobertura.obligatoria for cobertura in poliza.tarifa.coberturas.values()):
        ayuda = "Solo así terminan también las coberturas obligatorias."
        campos.append(Campo("desaparecen", "El bien dejó de existir", Tipo.BOOLEANO, ayuda=ayuda))
    return campos


class CancelacionForm(Formulario):
    def __init__(self, poliza: Poliza, *args: Any) -> None:
        super().__init__(*args)
        causas = causas_de(poliza.tarifa.parametros)
        self.fields["causa"] = entrada(
            "causa", "Causa", Tipo.OPCION, opciones={clave: una.nombre for clave, una in causas.items()}
        )
        con_metodo = tuple(clave for clave, causa in causas.items() if not causa.desde_el_inicio)
        con_fecha = Cuando("causa", tuple(clave for clave in con_metodo if clave != IMPAGO))
        primero = formato.fecha(primer_dia_para_cancelar(poliza))
        ayuda = f"Si decide la aseguradora, el preaviso no permite una fecha anterior al {primero}."
        self.fields["efecto"] = entrada(
            "efecto", "Con efecto desde", Tipo.FECHA, defecto=dia_propuesto(poliza), cuando=con_fecha, ayuda=ayuda
        )
        self.fields["devolucion"] = entrada(
            "devolucion",
            "Devolución de prima",
            Tipo.OPCION,
            opciones=DEVOLUCIONES,
            requerido=False,
            cuando=Cuando("causa", con_metodo),
            ayuda="En blanco, la que el producto fija para esa causa.",
        )
        self.fields["motivo"] = entrada("motivo", "Explicación", Tipo.TEXTO_LARGO, requerido=False)


class RehabilitacionForm(Formulario):
    efecto = Instante(label="La cobertura se reanuda", required=False, help_text="En blanco, en este momento.")
    prorrogar = entrada(
        "prorrogar",
        "Prorrogar la vigencia por los días sin cobertura",
        Tipo.BOOLEANO,
        defecto=True,
        ayuda="Si no, el vencimiento se conserva y se devuelve la prima de esos días.",
    )


class VersionesForm(Formulario):
    """Two versions of a policy, each a day and the last movement known."""

    def __init__(self, poliza: Poliza, *args: Any) -> None:
        super().__init__(*args)
        movimientos = {
            str(uno.numero): f"{formato.fecha(poliza.dia(uno.registrado))}, tras {uno.folio}"
            for uno in poliza.movimientos.order_by("numero").defer("memoria")
        }
        self.fields["dia"] = entrada("dia", "Como regía el", Tipo.FECHA, defecto=dia_propuesto(poliza))
        self.fields["tras"] = entrada(
            "tras", "Como se conocía el", Tipo.OPCION, opciones=movimientos, defecto=str(poliza.ultimo)
        )
        self.fields["dia_antes"] = entrada(
            "dia_antes", "Comparar con la del", Tipo.FECHA, defecto=poliza.dia(poliza.inicio)
        )
        self.fields["tras_antes"] = entrada(
            "tras_antes", "Como se conocía el", Tipo.OPCION, opciones=movimientos, defecto="0"
        )


class AvisoForm(Formulario):
    tipo = entrada("tipo", "Qué ocurrió", Tipo.OPCION, opciones={clave: uno.nombre for clave, uno in AVISOS.items()})
    detalle = entrada("detalle", "En qué consiste", Tipo.TEXTO_LARGO)
    recibido = Instante(label="Cuándo lo supo la aseguradora", initial=reloj.ahora)
    conocido = Instante(label="Cuándo lo supo el asegurado", required=False)
    cuando = {"conocido": Cuando("tipo", ("agravacion",))}
