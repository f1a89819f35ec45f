from nucleo.models.autoridad import Aprobacion, Facultad, Limite, Plazo
from nucleo.models.base import DineroField, Inmutable, Moneda, Pais, Registro, referencia, resolver, suma
from nucleo.models.catalogos import Feriado, Municipio, ValorDeSerie
from nucleo.models.claves import Alcance, ClaveDeApi
from nucleo.models.control import Anotacion, Contador, Idempotencia, MesCerrado
from nucleo.models.documentos import Archivo, Documento
from nucleo.models.expedientes import Expediente, ReglaDeExpediente
from nucleo.models.importaciones import Importacion
from nucleo.models.invitaciones import Invitacion
from nucleo.models.organizacion import Empresa, Oficina, Usuario
from nucleo.models.personas import Persona
from nucleo.models.trabajos import Trabajo

__all__ = [
    "Alcance",
    "Anotacion",
    "Aprobacion",
    "Archivo",
    "ClaveDeApi",
    "Contador",
    "DineroField",
    "Documento",
    "Empresa",
    "Expediente",
    "Facultad",
    "Feriado",
    "Idempotencia",
    "Importacion",
    "Inmutable",
    "Invitacion",
    "Limite",
    "MesCerrado",
    "Moneda",
    "Municipio",
    "Oficina",
    "Pais",
    "Persona",
    "Plazo",
    "Registro",
    "ReglaDeExpediente",
    "Trabajo",
    "Usuario",
    "ValorDeSerie",
    "referencia",
    "resolver",
    "suma",
]
