"""What spreadsheets and exports do to codes and gaps never passes in silence."""

from datetime import date
from decimal import Decimal

import pytest

from nucleo.campos import Campo, Tipo
from nucleo.errores import ErrorDeNegocio
from nucleo.tablas.lector import leer_tabla

TEXTO = Campo("dato", "Dato", requerido=False)


def leer(campo, *celdas):
    lineas = ["id;dato", *(f"{numero};{celda}" for numero, celda in enumerate(celdas))]
    tabla = leer_tabla("\n".join(lineas).encode(), [Campo("id", "Id"), campo])
    return [fila["dato"] for fila in tabla.filas], " ".join(tabla.avisos)


@pytest.mark.parametrize(
    ("campo", "celdas", "valores", "aviso"),
    [
        (TEXTO, ["451.0", "452.0"], ["451", "452"], "Se quitó el «.0»"),
        (TEXTO, ["2.0", "1.6"], ["2.0", "1.6"], ""),
        (TEXTO, ["1E+00", "４５１"], ["1", "451"], ""),
        (TEXTO, ["5,001"], ["5,001"], "con separadores"),
        (TEXTO, ["NULL", "#12"], ["", "#12"], "«NULL» se tomó como una celda vacía"),
        (Campo("dato", "Dato", digitos=5), ["5,001", "5 002"], ["05001", "05002"], ""),
        (Campo("dato", "Dato", Tipo.DINERO, requerido=False), ["NaN"], [None], "«NaN» se tomó como una celda vacía"),
        (Campo("dato", "Dato", Tipo.FECHA), ["03/04/2027"], [date(2027, 4, 3)], "con el día antes del mes"),
        (Campo("dato", "Dato", Tipo.FECHA), ["03/04/2027", "13/04/2027"], [date(2027, 4, 3), date(2027, 4, 13)], ""),
        (Campo("dato", "Dato", Tipo.PORCENTAJE), ["0.25"], [Decimal("0.25")], "como 0.25 %, no como 25 %"),
        (Campo("dato", "Dato", Tipo.PORCENTAJE), ["0.25%"], [Decimal("0.25")], ""),
    ],
)
def test_una_lectura_que_el_archivo_no_prueba_se_avisa(campo, celdas, valores, aviso):
    leidos, avisos = leer(campo, *celdas)
    assert leidos == valores
    assert aviso in avisos if aviso else not avisos


@pytest.mark.parametrize("celda", ["#DIV/0!", "#¡REF!", "#N/A", "########", "4E+15"])
def test_un_error_de_excel_en_un_csv_no_pasa_por_texto(celda):
    with pytest.raises(ErrorDeNegocio, match=r"Fila 2.*Excel"):
        leer(TEXTO, celda)


def test_un_error_de_excel_no_pasa_por_periodo_de_un_triangulo():
    esquema = [Campo("origen", "Origen"), Campo("edad", "Edad", Tipo.ENTERO), Campo("monto", "Monto", Tipo.DINERO)]
    with pytest.raises(ErrorDeNegocio, match="no es un periodo"):
        leer_tabla(b"origen,#DIV/0!,24,36\n2024,1,2,3\n", esquema, ancho=("edad", "monto"))
