"""What every ramo's settlement goes through afterwards: the limit, other insurance and the harm of a late notice."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CERO, repartir
from nucleo.memoria import Linea
from siniestros.calculo.otros_seguros import a_cargo_de_otros
from siniestros.calculo.terminos import Ley
from tarifas.contrato.liquidacion import Indemnizacion

Llave = tuple[int, str]  # inciso and cover

DEDUCCIONES = {
    "proporcion": "Proporción a cargo del asegurado",
    "participacion": "Participación del asegurado",
    "deducible": "Deducible",
    "exceso": "Exceso sobre el límite",
    "otros_seguros": "A cargo de otros seguros",
    "perjuicio": "Perjuicio por el aviso tardío",
}


@dataclass(frozen=True)
class Renglon(Indemnizacion):
    """``por_repetir`` is paid by us and then claimed from other insurers; ``otros_seguros`` they pay themselves."""

    otros_seguros: Decimal = CERO
    perjuicio: Decimal = CERO
    por_repetir: Decimal = CERO

    @property
    def importe(self) -> Decimal:
        return super().importe - self.otros_seguros - self.perjuicio

    @property
    def llave(self) -> Llave:
        return self.inciso, self.cobertura

    @classmethod
    def de_json(cls, guardado: Datos) -> "Renglon":
        return cls(
            **{**guardado, **{uno.name: Decimal(guardado[uno.name]) for uno in fields(cls) if uno.type is Decimal}}
        )


def total(renglones: Sequence[Renglon], parte: str = "importe") -> Decimal:
    return sum((getattr(renglon, parte) for renglon in renglones), CERO)


def _cargar(renglones: Sequence[Renglon], elegidos: Sequence[int], parte: str, importe: Decimal) -> list[Renglon]:
    """Spread an amount over some lines, in proportion to what each pays."""
    nuevos = list(renglones)
    if importe > 0:
        for i, suyo in zip(elegidos, repartir(importe, [renglones[i].importe for i in elegidos]), strict=True):
            cambio = {parte: getattr(renglones[i], parte) + suyo}
            nuevos[i] = replace(renglones[i], **cambio)
    return nuevos


def dentro_del_limite(renglones: Sequence[Renglon], disponibles: Mapping[Llave, Decimal]) -> list[Renglon]:
    """A ramo applies its own limits; this holds whatever it did."""
    for llave, disponible in disponibles.items():
        suyos = [i for i, renglon in enumerate(renglones) if renglon.llave == llave]
        renglones = _cargar(renglones, suyos, "exceso", total([renglones[i] for i in suyos]) - disponible)
    return list(renglones)


def con_otros_seguros(
    renglones: Sequence[Renglon], sumas: Mapping[Llave, Decimal], otras: Mapping[str, Sequence[Decimal]], ley: Ley
) -> list[Renglon]:
    """``otras`` holds the other insurers' sums by cover. A cover that pays a third party is liability insurance."""
    for cobertura, otras_sumas in otras.items():
        elegidos = [i for i, renglon in enumerate(renglones) if renglon.cobertura == cobertura]
        suyos = [renglones[i] for i in elegidos]
        ajeno = a_cargo_de_otros(
            total(suyos),
            total(suyos, "perdida") - total(suyos, "participacion") - total(suyos, "deducible"),
            sum((sumas[llave] for llave in {renglon.llave for renglon in suyos}), CERO),
            otras_sumas,
            iguales=ley.responsabilidad_por_partes_iguales and any(renglon.tercero for renglon in suyos),
        )
        renglones = _cargar(renglones, elegidos, "por_repetir" if ley.paga_todo_y_repite else "otros_seguros", ajeno)
    return list(renglones)


def con_perjuicio(renglones: Sequence[Renglon], perjuicio: Decimal) -> list[Renglon]:
    """A third party does not answer for the insured's delay."""
    propios = [i for i, renglon in enumerate(renglones) if not renglon.tercero]
    return _cargar(renglones, propios, "perjuicio", min(perjuicio, total([renglones[i] for i in propios])))


def desglose(renglones: Sequence[Renglon]) -> list[Linea]:
    """From the loss to the indemnity, leaving out what took nothing."""
    restas = [
        Linea(etiqueta, -importe) for parte, etiqueta in DEDUCCIONES.items() if (importe := total(renglones, parte))
    ]
    return [
        Linea("Pérdida", total(renglones, "perdida")),
        *restas,
        Linea("Indemnización", total(renglones), total=True),
    ]
