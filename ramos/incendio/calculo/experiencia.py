"""Frequency, severity and the rate that a portfolio's experience calls for."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from nucleo.dinero import CIEN, MIL, razon


@dataclass(frozen=True)
class Experiencia:
    riesgos: Decimal
    suma_asegurada: Decimal
    prima: Decimal
    siniestros: Decimal
    importe: Decimal

    @classmethod
    def total(cls, partes: Iterable["Experiencia"]) -> "Experiencia":
        """Totals are ratios of sums, never means of ratios."""
        filas = [(p.riesgos, p.suma_asegurada, p.prima, p.siniestros, p.importe) for p in partes]
        return cls(*(sum((fila[i] for fila in filas), Decimal(0)) for i in range(5)))

    @property
    def frecuencia_pct(self) -> Decimal | None:
        return razon(self.siniestros, self.riesgos, CIEN)

    @property
    def siniestro_medio(self) -> Decimal | None:
        return razon(self.importe, self.siniestros)

    @property
    def exposicion_media(self) -> Decimal | None:
        return razon(self.suma_asegurada, self.riesgos)

    @property
    def severidad_pct(self) -> Decimal | None:
        return razon(self.siniestro_medio, self.exposicion_media, CIEN)

    @property
    def prima_pura(self) -> Decimal | None:
        return razon(self.importe, self.riesgos)

    @property
    def cuota_pura_millar(self) -> Decimal | None:
        return razon(self.importe, self.suma_asegurada, MIL)

    @property
    def siniestralidad_pct(self) -> Decimal | None:
        return razon(self.importe, self.prima, CIEN)


def banda_de_frecuencia(frecuencia_pct: Decimal, media_desde: Decimal, media_hasta: Decimal) -> str:
    return "baja" if frecuencia_pct < media_desde else "media" if frecuencia_pct <= media_hasta else "alta"


def banda_de_severidad(severidad_pct: Decimal, baja_hasta: Decimal, media_hasta: Decimal) -> str:
    return "baja" if severidad_pct <= baja_hasta else "media" if severidad_pct <= media_hasta else "alta"
