"""What higher apps add to nucleo's own pages. Each gives rendered HTML, or nothing for a user who may not see it."""

from collections.abc import Callable

from nucleo.acceso import Peticion
from nucleo.models import Persona
from nucleo.puntos import Punto

PANELES_DE_PERSONA: Punto[Callable[[Peticion, Persona], str | None]] = Punto()
PANELES_DE_CAPTURA: Punto[Callable[[Peticion], str | None]] = Punto()
"""Shown by ``{% aviso_de_privacidad %}`` on a form that asks for personal data, as the short privacy notice is."""
PANELES_DEL_PORTAL: Punto[Callable[[Peticion, Persona], str | None]] = Punto()
"""On the insured's home page. It is declared here because a ramo cannot import the portal."""
