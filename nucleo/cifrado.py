"""Secrets that must be read back are stored encrypted, under a key that lives outside the database."""

from base64 import urlsafe_b64encode

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac

from nucleo.errores import ErrorDeNegocio


class OtraClave(ErrorDeNegocio):
    """The text was encrypted under another secret key."""


def _fernet() -> Fernet:
    return Fernet(urlsafe_b64encode(salted_hmac("nucleo.cifrado", "", algorithm="sha256").digest()))


def cifrar(texto: str) -> str:
    return _fernet().encrypt(texto.encode()).decode()


def descifrar(cifrado: str) -> str:
    try:
        return _fernet().decrypt(cifrado).decode()
    except InvalidToken:
        raise OtraClave(
            "La clave secreta de la instalación cambió, y lo que se cifró con la anterior no se puede leer. "
            "Avise a un administrador."
        ) from None
