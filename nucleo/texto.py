"""Comparing text the way people do."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=8192)
def plegar(texto: str) -> str:
    """Lower case, no accents, single spaces: what searches and look-ups compare."""
    letras = (letra for letra in unicodedata.normalize("NFKD", texto) if not unicodedata.combining(letra))
    return " ".join("".join(letras).casefold().split())


def como_clave(texto: str) -> str:
    """``Medio riego`` and ``medio_riego`` give the same key."""
    return re.sub(r"[^a-z0-9]+", "_", plegar(texto)).strip("_")
