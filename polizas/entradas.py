"""What the web, the API and the imports hand to the services."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from nucleo.campos import Campo, Datos, Tipo
from nucleo.errores import DatosInvalidos
from nucleo.models import Persona
from tarifas.models import Version

INCISOS_MAXIMOS = 25_000

COASEGURO = Campo(
    "coaseguro",
    "Otras aseguradoras",
    Tipo.FILAS,
    requerido=False,
    columnas=(
        Campo("aseguradora", "Aseguradora"),
        Campo("participacion_pct", "Participación", Tipo.PORCENTAJE, positivo=True, maximo=100),
        Campo("lider", "Es la líder", Tipo.BOOLEANO),
    ),
    ayuda="El resto es la participación propia. Si ninguna es la líder, lo somos nosotros y cobramos toda la prima.",
)


@dataclass(frozen=True)
class IncisoPropuesto:
    """``prima_pactada`` is a net premium for the term. Later endosos keep its ratio to the tariff."""

    datos: Datos
    asegurado: Persona | None = None
    beneficiario: Persona | None = None
    prima_pactada: Decimal | None = None
    numero: int | None = None  # the next one, unless it must keep the number it had


@dataclass(frozen=True)
class Propuesta:
    """``fin`` is exclusive. What is left out takes the product's value; the asegurado is then the contratante."""

    version: Version
    inicio: date
    incisos: Sequence[IncisoPropuesto]
    datos: Datos = field(default_factory=dict)
    fin: date | None = None
    prospecto: str = ""
    contratante: Persona | None = None
    asegurado: Persona | None = None
    beneficiario: Persona | None = None
    agente: Persona | None = None
    habilitador: Persona | None = None
    plan: str = ""
    derecho: Decimal | None = None
    comision_pct: Decimal | None = None
    subsidio_pct: Decimal | None = None
    subsidiante: str = ""
    coaseguro: Sequence[Datos] = ()
    comision_cedida_pct: Decimal | None = None


class IncisosInvalidos(DatosInvalidos):
    """Messages by inciso number and field. A fault of the inciso as a whole has the empty field."""

    MOSTRADOS = 10

    def __init__(self, por_inciso: Mapping[int, Mapping[str, str]]) -> None:
        self.por_inciso = dict(por_inciso)
        super().__init__(
            {
                f"incisos.{numero}.{campo}".rstrip("."): mensaje
                for numero, errores in por_inciso.items()
                for campo, mensaje in errores.items()
            }
        )

    def __str__(self) -> str:
        frases = [f"Inciso {numero}: {' '.join(errores.values())}" for numero, errores in self.por_inciso.items()]
        resto = len(frases) - self.MOSTRADOS
        return " ".join(frases[: self.MOSTRADOS]) + (f" Hay {resto} incisos más con errores." if resto > 0 else "")
