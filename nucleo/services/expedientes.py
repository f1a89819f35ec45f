"""Knowing the client: the file, its papers and its restricted part."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from nucleo import reloj
from nucleo.campos import Campo, Cuando, Datos, Tipo, a_json, de_json, validar
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Expediente, Moneda, Pais, Persona, ReglaDeExpediente, Usuario
from nucleo.permisos import ADMINISTRAR, INTEGRAR_EXPEDIENTES, VER_EXPEDIENTES, VER_RESERVADO, exigir, puede
from nucleo.services.archivos import acceso, guardar_adjunto
from nucleo.services.autoridad import huella_de
from nucleo.services.bitacora import anotar
from nucleo.services.fichas import exigir_version
from nucleo.services.personas import DATOS_DE_CLIENTE
from nucleo.services.transacciones import bloquear, servicio

_PAPELES = acceso("nucleo.expediente", lambda usuario, persona: puede(usuario, VER_EXPEDIENTES))
_SOLO_MORAL = {"representante"}
_SOLO_FISICA_MEXICANA = {"curp"}

DATOS_DE_EXPEDIENTE = (
    Campo("nacimiento", "Fecha de nacimiento o de constitución", Tipo.FECHA, requerido=False),
    Campo("nacionalidad", "Nacionalidad", requerido=False),
    Campo("ocupacion", "Ocupación o giro", requerido=False),
    Campo("lugar_de_actividad", "Lugar donde realiza su actividad", requerido=False),
    Campo("documento", "Identificación oficial", requerido=False, ayuda="Tipo y número."),
    Campo("representante", "Representante legal", requerido=False),
    Campo("propietario_real", "Propietario real", requerido=False, ayuda="Quien controla o se beneficia, si es otro."),
    Campo("expuesta", "Es persona políticamente expuesta", Tipo.BOOLEANO),
    Campo("cargo_publico", "Cargo público o parentesco", cuando=Cuando("expuesta")),
)
_LISTAS = {"sin_consultar": "Sin consultar", "no_aparece": "No aparece", "aparece": "Aparece"}
DATOS_RESERVADOS = (
    Campo("riesgo", "Grado de riesgo", Tipo.OPCION, opciones={"bajo": "Bajo", "medio": "Medio", "alto": "Alto"}),
    Campo(
        "listas",
        "Lista de personas bloqueadas",
        Tipo.OPCION,
        defecto="sin_consultar",
        opciones=_LISTAS,
        ayuda="Anote el resultado de su consulta. Si aparece, sus solicitudes no podrán aceptarse ni emitirse.",
    ),
    Campo("consultada", "Fecha de la consulta", Tipo.FECHA, cuando=Cuando("listas", ("no_aparece", "aparece"))),
    Campo("inusual", "Se reportó una operación inusual", Tipo.BOOLEANO),
    Campo("notas", "Notas", Tipo.TEXTO_LARGO, requerido=False),
)
_DE_LA_PERSONA = ("identificacion", "curp", "domicilio", "telefono", "correo")
EXIGIBLES = {campo.clave: campo.etiqueta for campo in DATOS_DE_CLIENTE if campo.clave in _DE_LA_PERSONA} | {
    campo.clave: campo.etiqueta for campo in DATOS_DE_EXPEDIENTE if not campo.requerido
}
DATOS_DE_REGLA = (
    Campo(
        "exigidos",
        "Datos de un expediente completo",
        Tipo.OPCIONES,
        opciones=EXIGIBLES,
        defecto=(
            "identificacion",
            "domicilio",
            "nacimiento",
            "nacionalidad",
            "ocupacion",
            "documento",
            "representante",
        ),
    ),
    *(
        Campo(
            f"umbral_{moneda.lower()}",
            str(moneda.label),
            Tipo.DINERO,
            requerido=False,
            ayuda="En blanco, el expediente nunca detiene una solicitud.",
            seccion="Prima a partir de la cual se exige",
        )
        for moneda in Moneda
    ),
)


def esquema_de_expediente(reservado: bool) -> tuple[Campo, ...]:
    return DATOS_RESERVADOS if reservado else DATOS_DE_EXPEDIENTE


def expediente_de(persona: Persona, reservado: bool = False) -> dict[str, Any]:
    ultimo = Expediente.objects.filter(persona=persona, reservado=reservado).order_by("pk").last()
    return de_json(esquema_de_expediente(reservado), ultimo.datos if ultimo else {})


def regla_vigente() -> dict[str, Any]:
    ultima = ReglaDeExpediente.objects.order_by("pk").last()
    return de_json(DATOS_DE_REGLA, ultima.datos if ultima else {})


def faltantes_de(persona: Persona) -> list[str]:
    datos = {clave: getattr(persona, clave) for clave in _DE_LA_PERSONA} | expediente_de(persona)
    moral = persona.tipo == Persona.Tipo.MORAL
    ajenos = (set() if moral else _SOLO_MORAL) | (_SOLO_FISICA_MEXICANA if moral or persona.pais != Pais.MX else set())
    return [EXIGIBLES[clave] for clave in regla_vigente()["exigidos"] if clave not in ajenos and not datos[clave]]


def impedimentos_de(persona: Persona, prima: Decimal, moneda: str) -> list[str]:
    """Why business with this client must wait. A restricted reason is never named."""
    motivos = []
    if expediente_de(persona, reservado=True)["listas"] == "aparece":
        motivos.append(f"Un administrador debe revisar el expediente de {persona} antes de continuar.")
    umbral = regla_vigente()[f"umbral_{moneda.lower()}"]
    if umbral is not None and prima >= umbral and (faltantes := faltantes_de(persona)):
        motivos.append(f"Por el importe de la prima, complete el expediente de {persona}: {'; '.join(faltantes)}.")
    return motivos


@servicio
def guardar_expediente(
    usuario: Usuario,
    persona: Persona,
    datos: Datos,
    version: str,
    papeles: Sequence[tuple[str, bytes]] = (),
    reservado: bool = False,
) -> None:
    """A restricted entry carries its own author and date, and leaves no line in the bitácora that others read."""
    exigir(usuario, VER_RESERVADO if reservado else INTEGRAR_EXPEDIENTES)
    exigir_version(huella_de(expediente_de(bloquear(persona), reservado)), version)
    limpios = validar(esquema_de_expediente(reservado), datos)
    for clave in ("nacimiento", "consultada"):
        if limpios.get(clave) and limpios[clave] > reloj.hoy():
            raise DatosInvalidos({clave: "La fecha no puede ser futura."})
    Expediente.objects.create(creado_por=usuario, persona=persona, reservado=reservado, datos=a_json(limpios))
    if reservado:
        return
    try:
        for nombre, contenido in papeles:
            guardar_adjunto(usuario, persona, _PAPELES, nombre, contenido)
    except ErrorDeNegocio as error:
        raise DatosInvalidos({"papeles": str(error)}) from error
    anotar(usuario, persona, "Actualizó el expediente")


@servicio
def fijar_regla(usuario: Usuario, datos: Datos) -> None:
    exigir(usuario, ADMINISTRAR)
    regla = ReglaDeExpediente.objects.create(creado_por=usuario, datos=a_json(validar(DATOS_DE_REGLA, datos)))
    anotar(usuario, regla, "Cambió la regla del expediente")
