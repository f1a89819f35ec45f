from tarifas.models.estudios import Estudio
from tarifas.models.productos import Contenido, Producto, Version

__all__ = ["Contenido", "Estudio", "Producto", "Version"]
