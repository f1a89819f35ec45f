import os
import sys
from getpass import getpass
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, CommandParser

from amparo import instalacion
from nucleo.models import Empresa, Oficina, Pais, Usuario
from nucleo.permisos import Rol
from nucleo.services.organizacion import fundar
from nucleo.texto import plegar

PREGUNTAS = {
    "empresa": "Razón social",
    "ciudad": "Ciudad de la oficina matriz",
    "nombre": "Nombre del primer administrador",
    "correo": "Su correo electrónico",
}


def _preguntar(clave: str, dado: str | None) -> str:
    if not dado and not sys.stdin.isatty():
        raise CommandError(f"Falta --{clave}: {PREGUNTAS[clave].lower()}.")
    return (dado or input(f"{PREGUNTAS[clave]}: ")).strip()


def _elegir(pregunta: str, respuestas: dict[str, bool]) -> bool:
    while (dicha := plegar(input(f"{pregunta}: "))) not in respuestas:
        pass
    return respuestas[dicha]


def _pais_y_figura(pais: str | None, fondo: bool) -> tuple[str, bool]:
    """With no terminal to ask at, an insurer in Mexico."""
    preguntar = sys.stdin.isatty() and not fondo
    if pais is None and preguntar:
        en_mexico = _elegir("País (México o Colombia)", {"mexico": True, "mx": True, "colombia": False, "co": False})
        pais = Pais.MX if en_mexico else Pais.CO
    if pais == Pais.MX and preguntar:
        fondo = _elegir("¿Es un Fondo de Aseguramiento? (sí o no)", {"si": True, "s": True, "no": False, "n": False})
    return pais or Pais.MX, fondo


def _contrasena() -> str:
    if dada := os.environ.get("AMPARO_CONTRASENA"):
        return dada
    if not sys.stdin.isatty():
        raise CommandError("Falta la contraseña del administrador: póngala en la variable AMPARO_CONTRASENA.")
    contrasena = getpass("Su contraseña: ")
    if contrasena != getpass("Repítala: "):
        raise CommandError("Las contraseñas no coinciden.")
    return contrasena


class Command(BaseCommand):
    help = "Crea una instalación vacía: clave secreta, compañía y primer administrador."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        for clave, pregunta in PREGUNTAS.items():
            parser.add_argument(f"--{clave}", help=pregunta.lower())
        parser.add_argument("--pais", choices=Pais.values, help="MX o CO")
        parser.add_argument("--fondo", action="store_true", help="es un Fondo de Aseguramiento")

    def handle(self, *args: Any, **opciones: Any) -> None:
        instalacion.preparar()
        if empresa := Empresa.objects.first():
            raise CommandError(f"Aquí ya está la instalación de {empresa}. Elija otra carpeta con AMPARO_DATA_DIR.")
        pais, es_fondo = _pais_y_figura(opciones["pais"], opciones["fondo"])
        dato = {clave: _preguntar(clave, opciones[clave]) for clave in PREGUNTAS}
        empresa = Empresa(id=1, nombre=dato["empresa"], ciudad=dato["ciudad"], pais=pais, es_fondo=es_fondo)
        oficina = Oficina(nombre="Oficina matriz", ciudad=dato["ciudad"])
        usuario = Usuario(email=dato["correo"].lower(), nombre=dato["nombre"], roles=[Rol.ADMINISTRADOR])
        contrasena = _contrasena()
        usuario.set_password(contrasena)
        try:
            validate_password(contrasena, usuario)
            for registro in (empresa, oficina, usuario):
                registro.full_clean()
        except ValidationError as error:
            raise CommandError(f"No se creó la instalación. {' '.join(error.messages)}") from error
        fundar(empresa, oficina, usuario)
        if pais == Pais.CO:
            instalacion.fijar_zona_horaria("America/Bogota")
        self.stdout.write(f"Listo. Ejecute «amparo servir» y entre como {usuario.email}.")
