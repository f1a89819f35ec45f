from datetime import date
from decimal import Decimal

from nucleo.models import Usuario, suma
from nucleo.services.ejecucion import ejecutar_ahora
from reaseguro.calculo.pactos import Forma
from reaseguro.models import Reasegurador
from reaseguro.services.contratos import Generales, crear_contrato, poner_en_vigor


def panel(*partes):
    autor = {"creado_por": Usuario.objects.sistema()}
    return [
        (Reasegurador.objects.get_or_create(nombre=f"Re {numero}", defaults=autor)[0], Decimal(parte))
        for numero, parte in enumerate(partes or (100,), 1)
    ]


def contrato(forma, terminos, partes=(), **generales):
    """In force, and applied to the business already written. By default it covers all of 2027."""
    forma, sistema = Forma(forma), Usuario.objects.sistema()
    base = {"nombre": forma.value, "moneda": "MXN", "desde": date(2027, 1, 1), "hasta": date(2027, 12, 31)}
    generales = Generales(**{**base, "orden": list(Forma).index(forma), **generales})
    nuevo = crear_contrato(sistema, forma, generales, terminos, panel(*partes))
    trabajo = ejecutar_ahora(poner_en_vigor(sistema, nuevo))
    assert trabajo.estado == "terminado", trabajo.error
    return nuevo


def por_contrato(lineas, columna="importe"):
    sumas = lineas.values_list("contrato__forma").annotate(total=suma(columna))
    return {forma or "retenido": total for forma, total in sumas if total}
