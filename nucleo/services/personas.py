"""Recording a person and keeping the record right."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from nucleo import identificadores
from nucleo.campos import Campo, Cuando, Datos, Tipo, validar
from nucleo.errores import Conflicto, DatosInvalidos, SinPermiso
from nucleo.models import Pais, Persona, Usuario
from nucleo.permisos import REGISTRAR_PERSONAS, VER_PERSONAS, exigir, puede
from nucleo.selectors.personas import personas_visibles, posibles_duplicados
from nucleo.services.autoridad import huella_de
from nucleo.services.bitacora import anotar, describir_cambios
from nucleo.services.directorio import limpiar_identificacion
from nucleo.services.transacciones import bloquear, servicio

_MEXICO = Cuando("pais", (Pais.MX.value,))
_CONTACTO: dict[str, Any] = {"requerido": False, "seccion": "Domicilio y contacto"}
_FISCAL: dict[str, Any] = {"requerido": False, "seccion": "Datos fiscales y bancarios", "plegado": True}
_AGENTE: dict[str, Any] = {"requerido": False, "seccion": "Si es agente de seguros", "plegado": True}

DATOS_DE_CLIENTE = (
    Campo("nombre", "Nombre o razón social"),
    Campo("tipo", "Tipo de persona", Tipo.OPCION, defecto="fisica", opciones=dict(Persona.Tipo.choices)),  # type: ignore[arg-type]
    Campo("pais", "País", Tipo.OPCION, defecto="MX", opciones=dict(Pais.choices)),  # type: ignore[arg-type]
    Campo("identificacion", "RFC o NIT", requerido=False),
    Campo("curp", "CURP", requerido=False, cuando=_MEXICO),
    Campo("domicilio", "Calle, número y colonia", **_CONTACTO),
    Campo("municipio", "Municipio", **_CONTACTO),
    Campo("estado", "Estado o departamento", **_CONTACTO),
    Campo("codigo_postal", "Código postal", digitos=5, **_CONTACTO),
    Campo("telefono", "Teléfono", **_CONTACTO),
    Campo("correo", "Correo electrónico", **_CONTACTO),
    Campo("regimen_fiscal", "Régimen fiscal", ayuda="Su clave del SAT, como 601.", cuando=_MEXICO, **_FISCAL),
    Campo("uso_cfdi", "Uso del CFDI", ayuda="Su clave del SAT, como G03.", cuando=_MEXICO, **_FISCAL),
    Campo("cuenta_bancaria", "CLABE o cuenta bancaria", **_FISCAL),
)
DATOS_DE_PERSONA = (
    *DATOS_DE_CLIENTE,
    Campo("es_agente", "Es agente", Tipo.BOOLEANO, **_AGENTE),
    Campo("cedula", "Cédula de agente", cuando=Cuando("es_agente"), **_AGENTE),
)


class PosibleDuplicado(DatosInvalidos):
    """Someone with the same identifier is on record. Calling again with ``es_otra`` goes ahead."""


def esquema_de_persona(usuario: Usuario) -> tuple[Campo, ...]:
    """Only staff name agents."""
    return DATOS_DE_PERSONA if puede(usuario, VER_PERSONAS) else DATOS_DE_CLIENTE


def datos_de(persona: Persona) -> dict[str, Any]:
    return {campo.clave: getattr(persona, campo.clave) for campo in DATOS_DE_PERSONA}


def version_de(persona: Persona) -> str:
    return huella_de(datos_de(persona))


def puede_editar(usuario: Usuario, persona: Persona) -> bool:
    """An agent corrects only the people whom he or she recorded."""
    return puede(usuario, REGISTRAR_PERSONAS) and (puede(usuario, VER_PERSONAS) or persona.creado_por_id == usuario.pk)


def _fallas_de_identificadores(datos: Datos, escrita: str) -> dict[str, str]:
    moral, mexicana = datos["tipo"] == Persona.Tipo.MORAL, datos["pais"] == Pais.MX
    fallas = {}
    if datos["identificacion"] and mexicana:
        fallas["identificacion"] = identificadores.falla_de_rfc(datos["identificacion"], moral)
    elif datos["identificacion"]:
        fallas["identificacion"] = identificadores.falla_de_nit(datos["identificacion"], moral or "-" in escrita)
    if datos["curp"]:
        fallas["curp"] = "Una persona moral no tiene CURP." if moral else identificadores.falla_de_curp(datos["curp"])
    if datos["cuenta_bancaria"] and mexicana:
        fallas["cuenta_bancaria"] = identificadores.falla_de_clabe(datos["cuenta_bancaria"])
    return {clave: falla for clave, falla in fallas.items() if falla}


def _limpios(usuario: Usuario, crudo: Datos) -> dict[str, Any]:
    datos = validar(esquema_de_persona(usuario), crudo)
    escrita = datos["identificacion"]
    for clave in ("identificacion", "curp", "cuenta_bancaria", "uso_cfdi"):
        datos[clave] = limpiar_identificacion(datos[clave])
    errores = {}
    for campo in esquema_de_persona(usuario):
        largo = getattr(Persona._meta.get_field(campo.clave), "max_length", None)
        if largo and len(datos[campo.clave]) > largo:
            errores[campo.clave] = f"«{campo.etiqueta}» admite hasta {largo} caracteres."
    if datos["correo"]:
        try:
            validate_email(datos["correo"])
        except ValidationError:
            errores["correo"] = "Escriba un correo como nombre@example.com."
    if errores := errores | _fallas_de_identificadores(datos, escrita):
        raise DatosInvalidos(errores)
    return datos


def _senalar_duplicado(usuario: Usuario, persona: Persona) -> None:
    if otra := posibles_duplicados(persona).first():
        clave = "curp" if persona.curp and otra.curp == persona.curp else "identificacion"
        quien = f"«{otra}»" if personas_visibles(usuario).filter(pk=otra.pk).exists() else "otra persona"
        dato = "esa CURP" if clave == "curp" else f"ese {persona.nombre_de_identificacion}"
        raise PosibleDuplicado(
            {clave: f"Ya se registró a {quien} con {dato}. Use ese registro o confirme que es otro."}
        )


@servicio
def registrar_persona(usuario: Usuario, datos: Datos, es_otra: bool = False) -> Persona:
    exigir(usuario, REGISTRAR_PERSONAS)
    persona = Persona(creado_por=usuario, **_limpios(usuario, datos))
    if not es_otra:
        _senalar_duplicado(usuario, persona)
    persona.save()
    anotar(usuario, persona, "Registró a la persona")
    return persona


@servicio
def editar_persona(usuario: Usuario, persona: Persona, datos: Datos, version: str, es_otra: bool = False) -> Persona:
    """``version`` is that of the record as the editor read it."""
    exigir(usuario, REGISTRAR_PERSONAS)
    if not puede_editar(usuario, persona):
        raise SinPermiso("Solo puede corregir a las personas que usted registró.")
    if version_de(bloquear(persona)) != version:
        raise Conflicto("Alguien más cambió estos datos mientras usted los editaba. Abra de nuevo la página.")
    antes = datos_de(persona)
    cambios = {clave: valor for clave, valor in _limpios(usuario, datos).items() if valor != antes[clave]}
    for clave, valor in cambios.items():
        setattr(persona, clave, valor)
    if not es_otra and cambios.keys() & {"identificacion", "curp"}:
        _senalar_duplicado(usuario, persona)
    if cambios:
        persona.save()
        anotar(usuario, persona, "Cambió los datos", describir_cambios(DATOS_DE_PERSONA, antes, cambios))
    return persona
