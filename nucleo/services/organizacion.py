"""The company and its offices."""

from typing import Any

from nucleo import identificadores
from nucleo.campos import Campo, Cuando, Datos, Tipo
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Empresa, Oficina, Pais, Usuario
from nucleo.permisos import ADMINISTRAR, exigir
from nucleo.services.archivos import acceso, guardar_imagen
from nucleo.services.bitacora import anotar
from nucleo.services.directorio import limpiar_identificacion
from nucleo.services.fichas import bloquear_ficha, guardar_ficha, validar_ficha
from nucleo.services.transacciones import servicio

LADO_DE_LOGOTIPO = 500
_LOGOTIPO = acceso("nucleo.logotipo", lambda usuario, empresa: True)
_CONTACTO: dict[str, Any] = {"seccion": "Domicilio y contacto"}
_PAPEL: dict[str, Any] = {"seccion": "Lo que imprimen los documentos"}

DATOS_DE_EMPRESA = (
    Campo("nombre", "Razón social"),
    Campo("es_fondo", "Es un Fondo de Aseguramiento", Tipo.BOOLEANO, ayuda="Expide constancias y cobra cuotas."),
    Campo(
        "municipios",
        "Municipios de sus estatutos",
        Tipo.TEXTO_LARGO,
        requerido=False,
        ayuda="Uno por renglón. No se emite fuera de ellos.",
        cuando=Cuando("es_fondo"),
    ),
    Campo("pais", "País", Tipo.OPCION, defecto="MX", opciones=dict(Pais.choices)),
    Campo("identificacion", "RFC o NIT"),
    Campo(
        "regimen_fiscal", "Régimen fiscal", requerido=False, ayuda="Su clave del SAT.", cuando=Cuando("pais", ("MX",))
    ),
    Campo("domicilio", "Calle, número y colonia", **_CONTACTO),
    Campo("ciudad", "Ciudad", **_CONTACTO),
    Campo("codigo_postal", "Código postal", requerido=False, digitos=5, **_CONTACTO),
    Campo("telefono", "Teléfono", requerido=False, **_CONTACTO),
    Campo("correo", "Correo electrónico", requerido=False, **_CONTACTO),
    Campo("firmante", "Quien firma los documentos", **_PAPEL),
    Campo("cargo_del_firmante", "Su cargo", **_PAPEL),
    Campo("forma_de_pago", "Lugar y forma de pago", Tipo.TEXTO_LARGO, requerido=False, **_PAPEL),
)
DATOS_DE_OFICINA = (
    Campo("nombre", "Nombre"),
    Campo("ciudad", "Ciudad"),
    Campo("domicilio", "Domicilio", requerido=False),
    Campo("telefono", "Teléfono", requerido=False),
    Campo("activa", "Está abierta", Tipo.BOOLEANO, defecto=True, ayuda="Una oficina cerrada no recibe más usuarios."),
)


@servicio
def editar_empresa(
    usuario: Usuario, datos: Datos, version: str, logo: tuple[str, bytes] | None = None, quitar_logo: bool = False
) -> Empresa:
    """Documents already issued keep the data that they were printed with."""
    exigir(usuario, ADMINISTRAR)
    empresa = Empresa.actual()
    bloquear_ficha(DATOS_DE_EMPRESA, empresa, version)
    limpios = validar_ficha(DATOS_DE_EMPRESA, Empresa, datos)
    clave = limpios["identificacion"] = limpiar_identificacion(limpios["identificacion"])
    revisar = identificadores.falla_de_rfc if limpios["pais"] == Pais.MX else identificadores.falla_de_nit
    if falla := revisar(clave, True):
        raise DatosInvalidos({"identificacion": falla})
    if logo:
        try:
            empresa.logo = guardar_imagen(usuario, empresa, _LOGOTIPO, *logo, LADO_DE_LOGOTIPO, "PNG")
        except ErrorDeNegocio as error:
            raise DatosInvalidos({"logo": str(error)}) from error
        anotar(usuario, empresa, "Cambió el logotipo")
    elif quitar_logo:
        empresa.logo = None
        anotar(usuario, empresa, "Quitó el logotipo")
    guardar_ficha(usuario, DATOS_DE_EMPRESA, empresa, limpios, "Registró la compañía")
    return empresa


@servicio
def guardar_oficina(usuario: Usuario, oficina: Oficina, datos: Datos, version: str = "") -> Oficina:
    exigir(usuario, ADMINISTRAR)
    bloquear_ficha(DATOS_DE_OFICINA, oficina, version)
    limpios = validar_ficha(DATOS_DE_OFICINA, Oficina, datos)
    if Oficina.objects.filter(nombre__iexact=limpios["nombre"]).exclude(pk=oficina.pk).exists():
        raise DatosInvalidos({"nombre": "Ya hay una oficina con ese nombre."})
    guardar_ficha(usuario, DATOS_DE_OFICINA, oficina, limpios, "Registró la oficina")
    return oficina


@servicio
def fundar(empresa: Empresa, oficina: Oficina, administrador: Usuario) -> None:
    """The first rows of an installation. Nobody exists yet whose permission could be checked."""
    empresa.save()
    oficina.save()
    administrador.oficina = oficina
    administrador.save()
    anotar(administrador, empresa, "Inició la instalación")
