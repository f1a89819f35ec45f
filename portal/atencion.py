"""How each country has complaints and requests about personal data answered. Days are business days."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Atencion:
    queja: int
    acceso: int
    otros_derechos: int
    cumplir: int  # after a favourable answer; with 0, the term to answer also covers carrying it out
    serie_de_quejas: str
    serie_de_datos: str


ATENCION = {
    "MX": Atencion(queja=30, acceso=20, otros_derechos=20, cumplir=15, serie_de_quejas="UNE", serie_de_datos="ARCO"),
    "CO": Atencion(queja=15, acceso=10, otros_derechos=15, cumplir=0, serie_de_quejas="PQR", serie_de_datos="DAT"),
}
