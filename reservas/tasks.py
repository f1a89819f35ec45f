"""Importing these modules declares the app's tasks."""

from reservas.services import calculo, conciliacion, valuaciones

__all__ = ["calculo", "conciliacion", "valuaciones"]
