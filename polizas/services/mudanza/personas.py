"""Clients, growers, lenders and agents from another system."""

from collections import Counter
from dataclasses import replace
from typing import Any

from django.urls import reverse

from nucleo.campos import Campo, Datos, Tipo
from nucleo.errores import DatosInvalidos
from nucleo.identificadores import RFC_GENERICOS
from nucleo.importaciones import Carga, Importado
from nucleo.models import Empresa, Pais, Persona
from nucleo.permisos import exigir
from nucleo.services.directorio import limpiar_identificacion
from nucleo.services.fichas import ficha_de, version_de
from nucleo.services.personas import DATOS_DE_PERSONA, editar_persona, registrar_persona
from nucleo.services.transacciones import servicio
from nucleo.texto import plegar
from polizas.models.mudanza import ClaveAnterior
from polizas.permisos import IMPORTAR_PERSONAS
from polizas.selectors.mudanza import Directorio, como_llave
from polizas.services.mudanza.lotes import Grupo, conteo, diferencias, recorrer

_EN_ARCHIVO: dict[str, dict[str, Any]] = {
    "nombre": {"alias": ("razón social", "nombre completo")},
    "tipo": {"requerido": False, "defecto": None, "ayuda": "En blanco, moral si su RFC tiene 12 caracteres."},
    "pais": {"requerido": False, "defecto": None, "ayuda": "En blanco, el de la compañía."},
    "identificacion": {"alias": ("rfc", "nit")},
    "domicilio": {"alias": ("dirección",)},
    "estado": {"alias": ("entidad", "departamento")},
    "codigo_postal": {"alias": ("cp", "c.p.")},
    "correo": {"alias": ("email", "e-mail")},
    "cuenta_bancaria": {"alias": ("clabe",)},
    "es_socio": {"alias": ("es socio",)},
    "es_agente": {"alias": ("agente",)},
}
COLUMNAS = (
    Campo(
        "clave",
        "Clave",
        requerido=False,
        alias=("clave de cliente", "número de cliente", "número de socio"),
        ayuda="La que tenía en el sistema anterior. Con ella puede nombrarla en el archivo de pólizas.",
    ),
    *(replace(campo, cuando=None, **_EN_ARCHIVO.get(campo.clave, {})) for campo in DATOS_DE_PERSONA),
)
OPCIONES = (
    Campo(
        "actualizar",
        "Corregir con el archivo a las personas ya registradas",
        Tipo.BOOLEANO,
        ayuda="Si no, cada diferencia se señala como error. Una celda vacía nunca borra un dato.",
    ),
)
_SIN_SIGNOS = ("identificacion", "curp", "cuenta_bancaria", "uso_cfdi")


class _Mudanza:
    def __init__(self, carga: Carga) -> None:
        self.carga, self.directorio, self.pais = carga, Directorio(), Empresa.actual().pais
        self.con_clave = set(self.directorio.claves.values())
        self.vistas: dict[int, int] = {}
        self.cuenta: Counter[str] = Counter()

    def _registrada(self, clave: str, dados: Datos) -> Persona | None:
        """By old code, else by RFC, NIT or CURP. A name is enough only with the same address and nothing against."""
        directorio = self.directorio
        if clave in directorio.claves:
            return Persona.objects.get(pk=directorio.claves[clave])
        propios = [dados.get(campo, "") for campo in ("identificacion", "curp")]
        for texto in propios:
            if ids := directorio.identificados.get(texto):
                return Persona.objects.filter(pk__in=ids).order_by("pk").first()
        tocayas = directorio.nombres.get(plegar(dados["nombre"]), set())
        for una in Persona.objects.filter(pk__in=tocayas - self.con_clave if clave else tocayas).order_by("pk"):
            suyos = (una.identificacion, una.curp)
            es_otra = any(a and b and not RFC_GENERICOS & {a, b} for a, b in zip(propios, suyos, strict=True))
            if not es_otra and plegar(una.domicilio) == plegar(dados.get("domicilio", "")):
                return una
        return None

    def _registrar(self, escritos: Datos, dados: Datos) -> Persona:
        pais = dados.get("pais", self.pais)
        moral = pais == Pais.MX and len(dados.get("identificacion", "")) == 12
        datos = {"pais": pais, "tipo": Persona.Tipo.MORAL if moral else Persona.Tipo.FISICA, **escritos}
        persona = registrar_persona(self.carga.usuario, datos)
        self.cuenta["nuevas"] += 1
        self.cuenta["agentes"] += persona.es_agente
        return persona

    def _cotejar(self, persona: Persona, escritos: Datos, dados: Datos) -> None:
        if fila := self.vistas.get(persona.pk):
            raise DatosInvalidos({"nombre": f"Es la misma persona que la de la fila {fila}. Deje una sola."})
        ficha = ficha_de(DATOS_DE_PERSONA, persona)
        distintos = diferencias(COLUMNAS, ficha, dados)
        if distintos and not self.carga.opciones["actualizar"]:
            remedio = "Corrija la fila, o suba el archivo pidiendo que corrija a las personas ya registradas."
            raise DatosInvalidos({clave: f"{texto} {remedio}" for clave, texto in distintos.items()})
        if distintos:
            editar_persona(self.carga.usuario, persona, {**ficha, **escritos}, version_de(DATOS_DE_PERSONA, persona))
        self.cuenta["corregidas" if distintos else "iguales"] += 1

    def atender(self, grupo: Grupo) -> None:
        escritos = {campo: valor for campo, valor in grupo.filas[0].items() if valor}
        clave = como_llave(escritos.pop("clave", ""))
        if "cedula" in escritos:
            escritos["es_agente"] = True
        dados = escritos | {uno: limpiar_identificacion(escritos[uno]) for uno in _SIN_SIGNOS if uno in escritos}
        if persona := self._registrada(clave, dados):
            self._cotejar(persona, escritos, dados)
        else:
            persona = self._registrar(escritos, dados)
        if perdidos := [campo for campo in dados if not getattr(persona, campo)]:
            raise DatosInvalidos(dict.fromkeys(perdidos, "Este dato solo aplica a personas de México."))
        self.vistas[persona.pk] = grupo.numeros[0]
        self.directorio.anotar(persona.pk, persona.nombre, persona.identificacion, persona.curp)
        if clave and clave not in self.directorio.claves:
            ClaveAnterior.objects.create(creado_por=self.carga.usuario, clave=clave, persona=persona)
            self.directorio.claves[clave] = persona.pk
            self.con_clave.add(persona.pk)


@servicio
def importar_personas(carga: Carga) -> Importado:
    exigir(carga.usuario, IMPORTAR_PERSONAS)
    mudanza = _Mudanza(carga)
    grupos = [Grupo("", [fila], [numero]) for numero, fila in zip(carga.numeros, carga.filas, strict=True)]
    recorrer(carga, COLUMNAS, grupos, mudanza.atender)
    cuenta = mudanza.cuenta
    cifras = [
        conteo("Personas nuevas", cuenta["nuevas"], f"Agentes: {cuenta['agentes']:,}"),
        conteo("Corregidas", cuenta["corregidas"]),
        conteo("Ya estaban cargadas", cuenta["iguales"]),
    ]
    mensaje = f"Personas nuevas: {cuenta['nuevas']:,}. Corregidas: {cuenta['corregidas']:,}."
    return Importado(mensaje, reverse("polizas:mudanza"), cifras)
