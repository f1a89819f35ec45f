from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nucleo import formato
from nucleo.dinero import a_centavos, de_centavos, redondear, repartir
from nucleo.memoria import Linea, memoria_a_json, memoria_de_json
from nucleo.models import Facultad, Limite, suma


def test_la_mitad_se_aleja_de_cero():
    assert [str(redondear(D(x))) for x in ("2.675", "-2.675", "-0.001")] == ["2.68", "-2.68", "0.00"]


@given(st.integers(-(10**15), 10**15), st.lists(st.decimals(0, 1000, places=6), min_size=1).filter(any))
def test_las_partes_suman_el_importe_y_el_negativo_es_su_espejo(centavos, pesos):
    importe = de_centavos(centavos)
    partes = repartir(importe, pesos)
    assert sum(partes) == importe
    assert repartir(-importe, pesos) == [-parte for parte in partes]
    assert all(abs(parte - importe * peso / sum(pesos)) < D("0.01") for parte, peso in zip(partes, pesos, strict=True))


def test_ni_flotantes_ni_fracciones_de_centavo():
    with pytest.raises(TypeError):
        a_centavos(1.5)
    with pytest.raises(ValueError, match="fraction"):
        a_centavos(D("1.005"))


def test_la_base_de_datos_suma_exacto(equipo):
    for moneda, importe in (("MXN", "0.10"), ("COP", "0.20"), ("USD", "-0.30")):
        Limite.objects.create(usuario=equipo["auditor"], facultad=Facultad.PAGO, moneda=moneda, importe=D(importe))
    limites = equipo["auditor"].limites
    assert str(limites.aggregate(total=suma("importe"))["total"]) == "0.00"
    assert limites.filter(importe__gt=D("0.10")).aggregate(total=suma("importe"))["total"] == D("0.20")
    assert limites.filter(moneda="").aggregate(total=suma("importe"))["total"] == 0


@pytest.mark.parametrize(
    ("importe", "moneda", "letras"),
    [
        ("21000.50", "MXN", "veintiún mil pesos 50/100 M.N."),
        ("1", "MXN", "un peso 00/100 M.N."),
        ("33000000", "COP", "treinta y tres millones de pesos 00/100 M/CTE"),
    ],
)
def test_importe_con_letra(importe, moneda, letras):
    assert formato.en_letras(D(importe), moneda) == letras


def test_cada_pais_escribe_sus_separadores():
    assert formato.dinero(D("-1234567.5"), "MXN", codigo=False) == "-$1,234,567.50"
    assert formato.dinero(D("1234567.5"), "COP", codigo=False) == "$1.234.567,50"


def test_la_memoria_guardada_vuelve_igual():
    memoria = (Linea("Prima"), Linea("Descuento", D(0), entradas="ninguno", factor=D("1.4"), total=True))
    assert memoria_de_json(memoria_a_json(memoria)) == memoria
