import reaseguro.services.aplicacion  # noqa: F401
