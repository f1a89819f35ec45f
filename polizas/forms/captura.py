"""The one screen that quotes, files a solicitud or issues: the term, the ramo's data, the incisos and the parties."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.http import QueryDict

from nucleo import reloj
from nucleo.campos import Campo, Datos, Esquema, Tipo, de_json
from nucleo.errores import DatosInvalidos
from nucleo.models import Usuario
from nucleo.permisos import puede
from nucleo.web.entradas import Entrada
from nucleo.web.formularios import Formulario, FormularioDeEsquema, anotar_error, entrada, errores_de
from nucleo.web.personas import PersonaField
from polizas.entradas import IncisoPropuesto, IncisosInvalidos, Propuesta
from polizas.models.terminos import PARTES
from polizas.permisos import PACTAR_PRIMA
from polizas.services.propuestas import CONDICIONES, PRIMA_PACTADA, fin_del_producto
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Tarifa
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de

EN_PANTALLA = 20
SIN_EFECTO_EN_LA_PRIMA = (*PARTES, "agente", "habilitador", "retroactiva", "asegurado_propio", "beneficiario_propio")
_OPCIONES_PROBADAS = 12


def ayuda_de_hora(tarifa: Tarifa) -> str:
    return f"A las {tarifa.parametros['hora_inicio']:02d}:00 de ese día."


class VigenciaForm(Formulario):
    def __init__(self, tarifa: Tarifa, *args: Any, acordado: date | None, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        planes = {plan["clave"]: plan["nombre"] for plan in tarifa.tablas["planes_de_pago"]}
        provisional = tarifa.parametros["cobertura_provisional"]
        ayuda = "Se adelanta al momento en que se recibe la solicitud." if provisional else ayuda_de_hora(tarifa)
        self.fields["inicio"] = entrada("inicio", "Inicio de vigencia", Tipo.FECHA, defecto=reloj.hoy(), ayuda=ayuda)
        try:
            inicio = self.fields["inicio"].clean(self["inicio"].data)
        except forms.ValidationError:
            inicio = None
        if self.is_bound and inicio and inicio < reloj.hoy() and inicio != acordado:
            self.fields["retroactiva"] = forms.BooleanField(
                label="Se acordó expresamente que la vigencia empiece antes de hoy",
                error_messages={"required": "El inicio es anterior a hoy. Confirme que así se acordó, o corríjalo."},
            )
        self.fields["fin"] = entrada(
            "fin", "Fin de vigencia", Tipo.FECHA, requerido=False, ayuda="En blanco, el que fija el producto."
        )
        self.fields["plan"] = entrada("plan", "Forma de pago", Tipo.OPCION, opciones=planes, defecto=next(iter(planes)))


class DatosDePolizaForm(FormularioDeEsquema):
    def __init__(self, ramo: Ramo, tarifa: Tarifa, *args: Any, **opciones: Any) -> None:
        super().__init__(ramo.campos_poliza(tarifa), *args, prefix="poliza", moneda=tarifa.moneda, **opciones)
        self.ramo, self.tarifa = ramo, tarifa

    @cached_property
    def parciales(self) -> dict[str, Any]:
        """What is valid so far."""
        iniciales = de_json(self.esquema, self.initial)
        if not self.is_bound:
            return iniciales
        self.is_valid()
        return iniciales | self.cleaned_data

    @cached_property
    def recargar(self) -> Sequence[str]:  # type: ignore[override]
        """The choices that change what an inciso asks for."""
        actual = self.ramo.campos_inciso(self.tarifa, self.parciales)

        def influye(campo: Campo) -> bool:
            claves = list(campo.opciones)[:_OPCIONES_PROBADAS]
            valores: dict[Tipo, Sequence[Any]] = {
                Tipo.BOOLEANO: [True, False],
                Tipo.OPCION: claves,
                Tipo.OPCIONES: [(), tuple(claves)],
            }
            pruebas = (self.parciales | {campo.clave: valor} for valor in valores.get(campo.tipo, ()))
            return any(self.ramo.campos_inciso(self.tarifa, prueba) != actual for prueba in pruebas)

        return [campo.clave for campo in self.esquema if not campo.calculado and influye(campo)]

    @property
    def pedidos(self) -> dict[str, Any]:
        """Calculated fields keep the values they had."""
        return {
            campo.clave: self.initial.get(campo.clave) if campo.calculado else self.parciales[campo.clave]
            for campo in self.esquema
        }


class IncisoForm(FormularioDeEsquema):
    secciones = {"Asegurado o beneficiario propios": ["asegurado_propio", "beneficiario_propio"]}
    plegadas = ["Asegurado o beneficiario propios", "Prima pactada"]

    def __init__(
        self,
        usuario: Usuario,
        esquema: Esquema,
        *args: Any,
        propuesto: IncisoPropuesto | None = None,
        pactar: bool = True,
        **opciones: Any,
    ) -> None:
        inicial = dict(propuesto.datos) if propuesto else {}
        if propuesto:
            inicial |= {"asegurado_propio": propuesto.asegurado, "beneficiario_propio": propuesto.beneficiario}
            inicial["prima_pactada"] = propuesto.prima_pactada
        super().__init__(esquema, *args, initial=inicial, **opciones)
        ayuda = "Solo si no es el de la póliza. Recibe su propio certificado."
        self.fields["asegurado_propio"] = PersonaField(usuario, label="Asegurado", required=False, help_text=ayuda)
        self.fields["beneficiario_propio"] = PersonaField(usuario, label="Beneficiario preferente", required=False)
        if pactar and puede(usuario, PACTAR_PRIMA):
            self.secciones = {**self.secciones, "Prima pactada": ["prima_pactada"]}
            ayuda = "Neta, por toda la vigencia. Si es menor que la de tarifa, cuenta como descuento."
            self.fields["prima_pactada"] = Entrada(PRIMA_PACTADA, help_text=ayuda)

    def propuesto(self, numero: int | None = None) -> IncisoPropuesto:
        datos = self.datos | {campo.clave: self.initial.get(campo.clave) for campo in self.esquema if campo.calculado}
        limpios = self.cleaned_data
        return IncisoPropuesto(
            datos,
            limpios.get("asegurado_propio"),
            limpios.get("beneficiario_propio"),
            limpios.get("prima_pactada", self.initial.get("prima_pactada")),
            numero,
        )


class PartesForm(FormularioDeEsquema):
    secciones = {
        "Otras personas": ["asegurado", "beneficiario", "habilitador"],
        "Condiciones especiales y coaseguro": [campo.clave for campo in CONDICIONES],
    }
    plegadas = list(secciones)
    field_order = ["contratante", "prospecto", "agente", "asegurado", "beneficiario", "habilitador"]

    def __init__(self, usuario: Usuario, *args: Any, con_prospecto: bool, **opciones: Any) -> None:
        super().__init__(CONDICIONES if usuario.es_personal else (), *args, **opciones)
        ayuda = "Una cotización puede guardarse sin él." if con_prospecto else ""
        self.fields["contratante"] = PersonaField(
            usuario, label="Contratante", required=not con_prospecto, help_text=ayuda
        )
        if con_prospecto:
            self.fields["prospecto"] = entrada("prospecto", "O solo su nombre", requerido=False)
        if usuario.es_personal:
            self.fields["agente"] = PersonaField(usuario, agentes=True, label="Agente", required=False)
        for nombre, etiqueta, ayuda in (
            ("asegurado", "Asegurado", "Solo si no es el contratante."),
            ("beneficiario", "Beneficiario preferente", "El acreedor que cobra primero."),
            ("habilitador", "Habilitador", "Quien otorga el crédito y pide el seguro."),
        ):
            self.fields[nombre] = PersonaField(usuario, label=etiqueta, required=False, help_text=ayuda)
        self.order_fields(self.field_order)


class Captura:
    """The forms of the screen. The incisos of a long solicitud are not shown, and stay as they are."""

    def __init__(
        self, usuario: Usuario, version: Version, post: QueryDict | None, previa: Propuesta | None, recibida: bool
    ) -> None:
        self.version, self.previa, self.tarifa = version, previa, tarifa_de(version)
        ramo, tarifa, moneda = version.ramo, self.tarifa, self.tarifa.moneda
        inicial = dict(vars(previa)) if previa else {}
        if previa and previa.asegurado == previa.contratante:
            inicial["asegurado"] = None
        if previa and previa.fin == fin_del_producto(version, previa.inicio, previa.datos):
            inicial["fin"] = None
        anteriores = {uno.numero: uno for uno in previa.incisos} if previa else {}
        self.ocultos = list(anteriores.values()) if len(anteriores) > EN_PANTALLA else []
        self.data = post.copy() if post is not None else None
        self.vigencia = VigenciaForm(tarifa, self.data, initial=inicial, acordado=previa.inicio if previa else None)
        self.poliza = DatosDePolizaForm(ramo, tarifa, self.data, initial=previa.datos if previa else None)
        self.partes = PartesForm(usuario, self.data, initial=inicial, moneda=moneda, con_prospecto=not recibida)
        self.esquema = ramo.campos_inciso(tarifa, self.poliza.parciales)
        numeros = [] if self.ocultos else self._numeros([numero for numero in anteriores if numero])
        self.incisos = {
            numero: IncisoForm(
                usuario,
                self.esquema,
                self.data if self._tiene_datos(numero) else None,
                prefix=f"i{numero}",
                propuesto=anteriores.get(numero),
                moneda=moneda,
            )
            for numero in numeros
        }

        if post is None and previa is None:
            self._enfocar_el_riesgo()

    def _enfocar_el_riesgo(self) -> None:
        """A clerk starts typing at the first thing about the risk that has no default."""
        campos = (ligado for formulario in (self.poliza, *self.incisos.values()) for ligado in formulario)
        vacios = (uno for uno in campos if uno.field.required and not uno.initial and not uno.field.campo.cuando)  # type: ignore[attr-defined]
        if (primero := next(vacios, None)) is not None:
            primero.field.widget.attrs["autofocus"] = True

    def _tiene_datos(self, numero: int) -> bool:
        """An inciso just added is drawn with its defaults."""
        return self.data is not None and (
            self.data.get("_recargar") != "agregar" or str(numero) in self.data.getlist("incisos")
        )

    def _numeros(self, anteriores: list[int]) -> list[int]:
        if self.data is None:
            return anteriores or [1]
        numeros = sorted(
            {int(uno) for uno in self.data.getlist("incisos") if uno.isdecimal() and 0 < len(uno) < 7} - {0}
        )
        orden, _, cual = self.data.get("_recargar", "").partition(":")
        # A new inciso never takes the number of an old one: in a renewal the number is its identity.
        siguiente = max([*numeros, *anteriores], default=0) + 1
        if orden == "duplicar":
            for nombre, valores in list(self.data.lists()):
                if nombre.startswith(f"i{cual}-"):
                    self.data.setlist(f"i{siguiente}-{nombre.partition('-')[2]}", valores)
        if orden in ("agregar", "duplicar"):
            numeros.append(siguiente)
        return [numero for numero in numeros if orden != "quitar" or str(numero) != cual][:EN_PANTALLA] or [siguiente]

    def elegir(self, cambios: Datos) -> None:
        """Type these values into the only inciso."""
        assert self.data is not None
        (formulario,) = self.incisos.values()
        for clave, valor in cambios.items():
            if clave not in formulario.fields:
                continue
            ligado = formulario[clave]
            if isinstance(valor, bool):
                valores = ["on"] if valor else []
            elif isinstance(valor, list | tuple):
                valores = [str(uno) for uno in valor]
            else:
                valores = ["" if valor is None else str(ligado.field.prepare_value(valor))]
            self.data.setlist(ligado.html_name, valores)

    def omitir_incisos_incompletos(self) -> None:
        self.incisos = {numero: uno for numero, uno in self.incisos.items() if uno.is_valid() and uno.has_changed()}

    @property
    def formularios(self) -> list[Formulario]:
        return [self.partes, self.vigencia, self.poliza, *self.incisos.values()]

    def se_puede_cotizar(self) -> bool:
        return not any(errores_de(self.formularios, SIN_EFECTO_EN_LA_PRIMA))

    def propuesta(self) -> Propuesta:
        vigencia, previa = self.vigencia.cleaned_data, self.previa
        partes = {nombre: valor for nombre, valor in self.partes.cleaned_data.items() if valor is not None}
        if previa and "agente" not in self.partes.fields:
            partes |= {campo.clave: getattr(previa, campo.clave) for campo in CONDICIONES}
        return Propuesta(
            self.version,
            vigencia["inicio"],
            self.ocultos or [formulario.propuesto(numero) for numero, formulario in self.incisos.items()],
            datos=self.poliza.pedidos,
            fin=vigencia["fin"],
            plan=vigencia["plan"],
            **partes,
        )

    def anotar(self, error: IncisosInvalidos) -> DatosInvalidos:
        """Put each fault in its own inciso, and give back those that have no place on the screen."""
        for numero, errores in error.por_inciso.items():
            if numero in self.incisos:
                anotar_error([self.incisos[numero], self.poliza, self.vigencia], DatosInvalidos(errores))
        return DatosInvalidos({"": str(error)} if self.ocultos else {})
