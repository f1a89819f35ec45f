"""What an app's ``demo.cargar`` is given."""

import random
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from nucleo.models import Persona, Usuario
from nucleo.permisos import Rol

CONTRASENA = "amparo-demo"
DOMINIO = "example.com"


@dataclass
class Escenario:
    """One user per role, by the role's name; ``direccion`` is the second person who approves anything."""

    hoy: date
    usuarios: dict[str, Usuario]
    clave_cifrada: str
    azar: random.Random = field(default_factory=lambda: random.Random(1983))
    compartido: dict[str, Any] = field(default_factory=dict)

    def __getitem__(self, nombre: str) -> Usuario:
        return self.usuarios[nombre]

    def dar_acceso(self, nombre: str, persona: Persona) -> Usuario:
        """A portal login, listed with the others."""
        self.usuarios[nombre] = Usuario.objects.create(
            email=f"{nombre}@{DOMINIO}",
            nombre=persona.nombre,
            roles=[Rol.ASEGURADO],
            persona=persona,
            password=self.clave_cifrada,
        )
        return self.usuarios[nombre]
