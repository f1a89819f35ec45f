from datetime import date
from decimal import Decimal as D

import pytest

from nucleo.campos import Campo, Cuando, Tipo, a_json, de_json, describir, validar
from nucleo.errores import DatosInvalidos

ESQUEMA = (
    Campo("modalidad", "Modalidad", Tipo.OPCION, opciones={"medio_riego": "Medio riego", "temporal": "Temporal"}),
    Campo("pozo", "Pozo", cuando=Cuando("modalidad", ("medio_riego",)), digitos=5),
    Campo("siembra", "Siembra", Tipo.FECHA, requerido=False),
    Campo("precio", "Precio", Tipo.DINERO, defecto=D(2400)),
    Campo("lotes", "Lotes", Tipo.FILAS, columnas=[Campo("ha", "Superficie", Tipo.DECIMAL, positivo=True, unidad="ha")]),
)
BUENOS = {"modalidad": "MEDIO RIEGO", "pozo": 301, "siembra": "2027-05-03", "lotes": [{"ha": "1.4"}]}


def test_valida_guarda_y_recupera_sin_perder_nada():
    datos = validar(ESQUEMA, BUENOS)
    assert datos == {
        "modalidad": "medio_riego",
        "pozo": "00301",
        "siembra": date(2027, 5, 3),
        "precio": D(2400),
        "lotes": ({"ha": D("1.4")},),
    }
    assert de_json(ESQUEMA, a_json(datos)) == datos


def test_lo_que_no_aplica_ni_se_pide_ni_se_muestra():
    datos = validar(ESQUEMA, BUENOS | {"modalidad": "temporal", "siembra": None})
    assert describir(ESQUEMA, datos) == [
        ("Modalidad", "Temporal"),
        ("Precio", "$2,400.00"),
        ("Lotes", "Superficie: 1.4 ha"),
    ]


@pytest.mark.parametrize(
    ("cambio", "clave", "mensaje"),
    [
        ({"lotes": [{"ha": 1}, {"ha": -2}]}, "lotes.1.ha", "mayor que cero"),
        ({"lotes": []}, "lotes", "Falta «Lotes»"),
        ({"precio": "1.005"}, "precio", "dos decimales"),
        ({"precio": "NaN"}, "precio", "debe ser un número"),
        ({"precio": "1e999999999"}, "precio", "demasiado grande"),
        ({"siembra": "0027-05-03"}, "siembra", "Revise el año"),
        ({"pozo": "a\x00b"}, "pozo", "no son texto"),
        ({"modalidad": "secano"}, "modalidad", "Elija: Medio riego, Temporal"),
        ({"hectareas": 3}, "hectareas", "No existe el dato"),
    ],
)
def test_cada_falla_nombra_su_campo_y_su_causa(cambio, clave, mensaje):
    with pytest.raises(DatosInvalidos) as error:
        validar(ESQUEMA, BUENOS | cambio)
    assert list(error.value.errores) == [clave]
    assert mensaje in error.value.errores[clave]
