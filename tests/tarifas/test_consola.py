import json
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from nucleo.tablas.archivo import abrir
from tarifas.contrato import registro


@pytest.fixture
def archivo(tmp_path):
    ruta = tmp_path / "experiencia.csv"
    ruta.write_text("Zona;Suma;Siniestros\nNorte;3.000,00;100\nSur;1.000,00;50\n")
    return str(ruta)


def estudio(*argumentos):
    salida = StringIO()
    call_command("estudio", *argumentos, stdout=salida, stderr=StringIO())
    return salida.getvalue()


def cuotas(*argumentos):
    return json.loads(estudio("costo-puro", *argumentos, "--json"), parse_float=Decimal)["cuotas"]


def test_el_json_lleva_numeros_sin_redondear(archivo):
    assert cuotas(archivo) == {"Norte": Decimal(100) / 3000 * 100, "Sur": 5}


def test_las_opciones_son_banderas_interruptores_y_segundos_archivos(archivo, tmp_path):
    (tmp_path / "fuera.csv").write_text("zona\nNorte\n")
    assert cuotas(archivo, "--margen-pct", "10%", "--excluir", str(tmp_path / "fuera.csv")) == {"Sur": Decimal("5.5")}
    assert cuotas(archivo, "--margen-pct=10", "--sin-margen")["Sur"] == 5


def test_sin_json_imprime_el_informe_y_puede_guardarlo(archivo, tmp_path):
    assert "Norte  3.3333 %" in estudio("costo-puro", archivo, "--xlsx", str(tmp_path / "salida.xlsx"))
    assert abrir(tmp_path / "salida.xlsx")[1].filas[2] == ["Sur", 5]


@pytest.mark.parametrize(
    ("argumentos", "mensaje"),
    [
        (["--margen-pct", "-1"], "--margen-pct: «Margen» no admite valores negativos"),
        (["--margen-pct", "mucho"], "--margen-pct: «mucho» no es un número"),
        (["--margen-pct"], "Falta el valor de --margen-pct"),
        (["--color"], "No se reconoce: --color"),
        (["--excluir", "nada.csv"], "No existe el archivo «nada.csv»"),
    ],
)
def test_una_opcion_mala_se_explica(archivo, argumentos, mensaje):
    with pytest.raises(CommandError, match=mensaje):
        estudio("costo-puro", archivo, *argumentos)


def test_una_duda_dice_que_bandera_la_resuelve_y_un_cero_no_revienta(tmp_path):
    ruta = tmp_path / "dudoso.csv"
    ruta.write_text("zona,suma,siniestros\nSur,1.000,50\n")
    with pytest.raises(CommandError, match="--decimal coma"):
        cuotas(str(ruta))
    assert cuotas(str(ruta), "--decimal", "coma") == {"Sur": 5}
    ruta.write_text("zona,suma,siniestros\nSur,0,50\n")
    with pytest.raises(CommandError, match="divide entre cero"):
        cuotas(str(ruta))


def test_la_ayuda_de_cada_metodo_instalado_nombra_sus_columnas():
    for clave, metodo in registro.metodos().items():
        assert clave in estudio()
        assert metodo.columnas[0].clave in estudio(clave, "--help")
