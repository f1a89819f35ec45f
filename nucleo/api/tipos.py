"""The fields and small shapes that operations share."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from nucleo.campos import ANIOS_ADMITIDOS, Tipo, a_json
from nucleo.formato import Unidad, cifra
from nucleo.models import Usuario


class Forma(serializers.Serializer[Any]):
    """A misspelt field is refused rather than ignored."""

    def to_internal_value(self, data: Any) -> Any:
        if type(data) is dict and (ajenos := data.keys() - self.fields.keys()):
            raise serializers.ValidationError({clave: ["No existe este dato."] for clave in ajenos})
        return super().to_internal_value(data)


def dinero(**opciones: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=17, decimal_places=2, **opciones)


def porcentaje(**opciones: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=9, decimal_places=6, **opciones)


def _anio_admitido(valor: date) -> None:
    if valor.year not in ANIOS_ADMITIDOS:
        raise serializers.ValidationError(f"Revise el año: se recibió {valor.year}.")


def fecha(**opciones: Any) -> serializers.DateField:
    return serializers.DateField(validators=[_anio_admitido], **opciones)


def instante(**opciones: Any) -> serializers.DateTimeField:
    return serializers.DateTimeField(validators=[_anio_admitido], **opciones)


def texto(largo: int = 250, **opciones: Any) -> serializers.CharField:
    return serializers.CharField(max_length=largo, **opciones)


def numero(**opciones: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=1_000_000, **opciones)


def identificador() -> serializers.UUIDField:
    return serializers.UUIDField(source="token")


@extend_schema_field(OpenApiTypes.OBJECT)
class Datos(serializers.DictField):
    """A ramo's own data. The service validates it against the product's fields."""

    def to_representation(self, value: Any) -> Any:
        return a_json(value)


@extend_schema_field(OpenApiTypes.UUID)
class Referencia(serializers.UUIDField):
    """Another record, by its id. On the way in it must be one that the caller may see."""

    def __init__(self, visibles: Callable[[Usuario], QuerySet[Any]] | None = None, **opciones: Any) -> None:
        self.visibles = visibles
        super().__init__(**opciones)

    def to_internal_value(self, data: Any) -> Any:
        assert self.visibles is not None
        token = super().to_internal_value(data)
        if registro := self.visibles(self.context["request"].user).filter(token=token).first():
            return registro
        raise serializers.ValidationError("No existe, o usted no puede verlo.")

    def to_representation(self, value: Any) -> str:
        return str(value.token)


class Linea(Forma):
    """A step of a memoria de cálculo."""

    etiqueta = serializers.CharField()
    resultado = serializers.CharField(required=False)
    unidad = serializers.ChoiceField(list(Unidad))
    entradas = serializers.CharField(required=False)
    factor = serializers.CharField(required=False)
    fuente = serializers.CharField(required=False)
    total = serializers.BooleanField(required=False)


class Cuadro(Forma):
    """A table, as the screen shows it."""

    titulo = serializers.CharField()
    columnas = serializers.ListField(child=serializers.CharField())
    filas = serializers.ListField(child=serializers.ListField(child=serializers.CharField()))

    def to_representation(self, instance: Any) -> dict[str, Any]:
        return {
            "titulo": instance.titulo,
            "columnas": [columna.titulo for columna in instance.columnas],
            "filas": [
                [cifra(valor, columna.unidad) for valor, columna in zip(fila, instance.columnas, strict=False)]
                for fila in instance.filas
            ],
        }


class Campo(Forma):
    """A datum that a product asks for. A percentage is the printed figure: "25" is 25 %."""

    clave = serializers.CharField()
    etiqueta = serializers.CharField()
    tipo = serializers.ChoiceField(list(Tipo))
    requerido = serializers.SerializerMethodField()
    defecto = serializers.SerializerMethodField()
    opciones = serializers.DictField(child=serializers.CharField())
    cuando = serializers.SerializerMethodField(help_text="Solo aplica si ese otro dato tiene uno de esos valores.")
    columnas = serializers.SerializerMethodField(help_text="Los campos de cada renglón, si el tipo es «filas».")
    ayuda = serializers.CharField()

    def get_requerido(self, campo: Any) -> bool:
        return campo.requerido and campo.defecto is None and not campo.calculado and campo.tipo is not Tipo.BOOLEANO

    @extend_schema_field(OpenApiTypes.ANY)
    def get_defecto(self, campo: Any) -> Any:
        return a_json(campo.defecto)

    def get_cuando(self, campo: Any) -> dict[str, Any] | None:
        return {campo.cuando.clave: a_json(campo.cuando.valores)} if campo.cuando else None

    def get_columnas(self, campo: Any) -> list[dict[str, Any]]:
        return list(Campo(campo.columnas, many=True).data)


class Motivo(Forma):
    motivo = texto()


def filtrar(registros: QuerySet[Any], condiciones: Mapping[str, Any]) -> QuerySet[Any]:
    return registros.filter(**{campo: valor for campo, valor in condiciones.items() if valor is not None})
