"""Loads the module that declares the import task, so that every worker knows it."""

import nucleo.services.importaciones  # noqa: F401
