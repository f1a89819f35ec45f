"""The money column and the bases of every model."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from django import forms
from django.apps import apps
from django.conf import settings
from django.db import models
from django.db.models.expressions import Combinable, register_combinable_fields

from nucleo import reloj
from nucleo.dinero import a_centavos, de_centavos

_Entra = TypeVar("_Entra", contravariant=True)
_Sale = TypeVar("_Sale", covariant=True)


class Pais(models.TextChoices):
    MX = "MX", "México"
    CO = "CO", "Colombia"


class Moneda(models.TextChoices):
    MXN = "MXN", "Pesos mexicanos"
    COP = "COP", "Pesos colombianos"
    USD = "USD", "Dólares"


class DineroField(models.Field[_Entra, _Sale]):
    """Decimal in Python, whole centavos in the database, so that SQL sums are exact on SQLite too."""

    if TYPE_CHECKING:
        _pyi_private_set_type: Decimal | int | Combinable
        _pyi_private_get_type: Decimal
        _pyi_lookup_exact_type: Decimal | int

    def get_internal_type(self) -> str:
        return "BigIntegerField"

    def from_db_value(self, value: Any, *_: Any) -> Decimal | None:
        return None if value is None else de_centavos(int(value))

    def to_python(self, value: Any) -> Decimal | None:
        return None if value is None else Decimal(value)

    def get_prep_value(self, value: Any) -> int | None:
        return None if value is None else a_centavos(Decimal(value) if isinstance(value, str) else value)

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        propias: dict[str, Any] = {"form_class": forms.DecimalField, "max_digits": 17, "decimal_places": 2}
        return super().formfield(**propias | kwargs)


for _signo in (Combinable.ADD, Combinable.SUB):
    register_combinable_fields(DineroField, _signo, DineroField, DineroField)


def suma(campo: Any, filtro: models.Q | None = None) -> models.Sum:
    """The sum of a money column, 0.00 when there are no rows."""
    return models.Sum(campo, filter=filtro, default=0, output_field=DineroField())


class Registro(models.Model):
    """Who created the row, and when."""

    creado = models.DateTimeField(default=reloj.ahora, editable=False)
    creado_por = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", editable=False, db_index=False
    )

    class Meta:
        abstract = True


class Inmutable(models.Model):
    """Database triggers refuse to change or delete these rows.

    ``mutables`` names the fields that may still change. ``congelado_si`` is an SQL condition on ``OLD`` for rows that
    freeze only at some point, such as ``"OLD.estado <> 'borrador'"``.
    """

    mutables: ClassVar[tuple[str, ...]] = ()
    congelado_si: ClassVar[str] = "TRUE"

    class Meta:
        abstract = True


def referencia(objeto: models.Model) -> str:
    """How nucleo points at a record of a higher app."""
    return f"{objeto._meta.label_lower}:{objeto.pk}"


def resolver(referencia: str) -> Any:
    modelo, _, llave = referencia.partition(":")
    return apps.get_model(modelo)._default_manager.get(pk=llave)
