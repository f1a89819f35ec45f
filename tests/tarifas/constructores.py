"""Product versions for any test that has a database."""

from datetime import date

from nucleo.campos import validar
from nucleo.models import Usuario
from nucleo.permisos import Rol
from tarifas.contrato import registro
from tarifas.services.versiones import aprobar_version, crear_producto


def actuario(nombre):
    datos = {"nombre": f"{nombre.capitalize()} Ejemplo", "roles": [Rol.ACTUARIO]}
    return Usuario.objects.get_or_create(email=f"{nombre}@example.com", defaults=datos)[0]


def borrador(ramo, muestra=None, desde=date(1960, 1, 1), **parametros):
    """``ramo`` and ``muestra`` are objects or keys; keywords override parameters."""
    ramo = registro.ramo(ramo) if isinstance(ramo, str) else ramo
    return crear_producto(actuario("autora"), ramo, muestra, vigente_desde=desde, parametros=parametros)


def version_aprobada(ramo, muestra=None, **opciones):
    return aprobar_version(actuario("revisor"), borrador(ramo, muestra, **opciones))


def estudiar(metodo, filas=None, **opciones):
    """Run a study with no database, on those rows or on its own example."""
    filas = metodo.ejemplo() if filas is None else [validar(metodo.columnas, fila) for fila in filas]
    return metodo.calcular(filas, validar(metodo.opciones, opciones))
