"""Recording a person and keeping the record right."""

from typing import Any

from nucleo.campos import Campo, Cuando, Datos, Tipo, validar
from nucleo.errores import DatosInvalidos, SinPermiso
from nucleo.models import Pais, Persona, Usuario
from nucleo.permisos import REGISTRAR_PERSONAS, VER_PERSONAS, exigir, puede
from nucleo.selectors.personas import personas_visibles, posibles_duplicados
from nucleo.services.directorio import fallas_de_identificadores, limpiar_identificacion
from nucleo.services.fichas import bloquear_ficha, fallas_de_columnas, guardar_ficha
from nucleo.services.transacciones import servicio

_MEXICO = Cuando("pais", (Pais.MX.value,))
_CONTACTO: dict[str, Any] = {"requerido": False, "seccion": "Domicilio y contacto"}
_FISCAL: dict[str, Any] = {"requerido": False, "seccion": "Datos fiscales y bancarios", "plegado": True}
_AGENTE: dict[str, Any] = {"requerido": False, "seccion": "Si es agente de seguros", "plegado": True}

DATOS_DE_CLIENTE = (
    Campo("nombre", "Nombre o razón social"),
    Campo("tipo", "Tipo de persona", Tipo.OPCION, defecto="fisica", opciones=dict(Persona.Tipo.choices)),
    Campo("pais", "País", Tipo.OPCION, defecto="MX", opciones=dict(Pais.choices)),
    Campo("identificacion", "RFC o NIT", requerido=False, ayuda="En Colombia sirve también la cédula."),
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
    Campo("es_socio", "Es socio del Fondo", Tipo.BOOLEANO, seccion="En un Fondo de Aseguramiento", plegado=True),
    Campo("es_agente", "Es agente", Tipo.BOOLEANO, **_AGENTE),
    Campo("cedula", "Cédula de agente", cuando=Cuando("es_agente"), **_AGENTE),
)


class PosibleDuplicado(DatosInvalidos):
    """Someone with the same identifier is on record. Calling again with ``es_otra`` goes ahead."""


def esquema_de_persona(usuario: Usuario) -> tuple[Campo, ...]:
    """Only staff name agents."""
    return DATOS_DE_PERSONA if puede(usuario, VER_PERSONAS) else DATOS_DE_CLIENTE


def puede_editar(usuario: Usuario, persona: Persona) -> bool:
    """An agent corrects only the people whom he or she recorded."""
    es_suya = puede(usuario, VER_PERSONAS) or persona.creado_por_id == usuario.pk
    return puede(usuario, REGISTRAR_PERSONAS) and es_suya and not persona.suprimida


def _limpios(usuario: Usuario, crudo: Datos) -> dict[str, Any]:
    datos = validar(esquema_de_persona(usuario), crudo)
    fallas = fallas_de_identificadores(datos)
    for clave in ("identificacion", "curp", "cuenta_bancaria", "uso_cfdi"):
        datos[clave] = limpiar_identificacion(datos[clave])
    errores = fallas_de_columnas(esquema_de_persona(usuario), Persona, datos)
    if errores := errores | fallas:
        raise DatosInvalidos(errores)
    return datos


def _senalar_duplicado(usuario: Usuario, persona: Persona, datos: Datos) -> None:
    if (persona.identificacion, persona.curp) == (datos["identificacion"], datos["curp"]):
        return
    nueva = Persona(pk=persona.pk, **datos)
    if otra := posibles_duplicados(nueva).first():
        clave = "curp" if nueva.curp and otra.curp == nueva.curp else "identificacion"
        quien = f"«{otra}»" if personas_visibles(usuario).filter(pk=otra.pk).exists() else "otra persona"
        dato = "esa CURP" if clave == "curp" else f"ese {nueva.nombre_de_identificacion}"
        mensaje = f"Ya se registró a {quien} con {dato}. Use ese registro o confirme que es otra persona."
        raise PosibleDuplicado({clave: mensaje})


def registrar_persona(usuario: Usuario, datos: Datos, es_otra: bool = False) -> Persona:
    return editar_persona(usuario, Persona(creado_por=usuario), datos, "", es_otra)


@servicio
def editar_persona(usuario: Usuario, persona: Persona, datos: Datos, version: str, es_otra: bool = False) -> Persona:
    exigir(usuario, REGISTRAR_PERSONAS)
    if not puede_editar(usuario, persona):
        raise SinPermiso("Solo puede corregir a las personas que usted registró.")
    bloquear_ficha(esquema_de_persona(usuario), persona, version)
    limpios = _limpios(usuario, datos)
    if persona.pk and limpios["cuenta_bancaria"] != persona.cuenta_bancaria and not puede(usuario, VER_PERSONAS):
        raise DatosInvalidos(
            {"cuenta_bancaria": "A esta cuenta se pagan los siniestros: solo la aseguradora la cambia."}
        )
    if not es_otra:
        _senalar_duplicado(usuario, persona, limpios)
    guardar_ficha(usuario, DATOS_DE_PERSONA, persona, limpios, "Registró a la persona")
    return persona
