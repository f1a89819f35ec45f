from datetime import date
from decimal import Decimal

import pytest

from nucleo.campos import Campo, Cuando, Tipo
from nucleo.errores import FilasInvalidas
from nucleo.tablas.lector import leer_tabla
from nucleo.tablas.tipos import Ambiguedad, ArchivoIlegible, ColumnasSinAsignar, Indicaciones
from nucleo.tablas.valores import leer_fecha, leer_numero

ESQUEMA = (Campo("zona", "Zona"), Campo("anio", "Año", Tipo.ENTERO), Campo("suma", "Suma asegurada", Tipo.DINERO))
LIMPIO = "zona,anio,suma\nSan Luis Potosí,1964,1234.50\nMichoacán,1965,200\n"
ESPERADO = [
    {"zona": "San Luis Potosí", "anio": 1964, "suma": Decimal("1234.50")},
    {"zona": "Michoacán", "anio": 1965, "suma": Decimal(200)},
]


def columna(tipo, *celdas, separador="\t", indicaciones=None, **campo):
    texto = "\n".join(f'x{separador}"{celda}"' for celda in ("dato", *celdas))
    tabla = leer_tabla(texto.encode(), [Campo("dato", "Dato", tipo, **campo)], (), indicaciones or Indicaciones())
    return [fila["dato"] for fila in tabla.filas]


@pytest.mark.parametrize(
    "codificacion", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850", "mac_roman"]
)
def test_codificaciones(codificacion):
    assert leer_tabla(LIMPIO.encode(codificacion), ESQUEMA).filas == ESPERADO


@pytest.mark.parametrize(
    "texto",
    [
        LIMPIO.replace(",", ";").replace(".", ","),
        LIMPIO.replace(",", "\t").replace("\n", "\r\n"),
        LIMPIO.replace("\n", "\r"),
        LIMPIO.encode().decode("latin-1"),
        "sep=|\n" + LIMPIO.replace(",", "|"),
        "Experiencia de maíz, temporal\nFecha,31/01/2027\n\n" + LIMPIO + "\n,,\nFuente: archivo propio\n",
        LIMPIO + 'Total,,"1,434.50"\n',
        LIMPIO + "TOTAL GENERAL,3929,1434.50\n",
        LIMPIO + ",,1434.50\n",
        LIMPIO.replace("suma\n", "suma\n-,-,(MXN)\n"),
        LIMPIO.replace("Michoacán", "Subtotal,,1234.50\nzona,anio,suma\nMichoacán"),
        'SUMA ASEGURADA (MXN) , Año ,Zona\n"$ 1 234.50",1964.0, San Luis\xa0Potosí\n$200,1965,Michoacán',
        '[{"zona": "San Luis Potosí", "año": 1964, "suma": 1234.5}, {"zona": "Michoacán", "año": 1965, "suma": 200}]',
    ],
)
def test_el_mismo_contenido_guardado_de_otro_modo_da_las_mismas_filas(texto):
    assert leer_tabla(texto.encode(), ESQUEMA).filas == ESPERADO


def test_los_errores_dicen_la_fila_que_se_ve_en_la_hoja_y_salen_todos():
    with pytest.raises(FilasInvalidas) as error:
        leer_tabla(
            "Título\n\nZona,Año,Suma\nA,1964,-5\n\nB,mil,1\nC,1966,1,234\na,1964,1".encode(), ESQUEMA, ("zona", "anio")
        )
    assert [(uno.fila, uno.columna) for uno in error.value.errores] == [(4, "Suma"), (6, "Año"), (7, ""), (8, "")]


@pytest.mark.parametrize(
    ("tipo", "celdas", "esperado"),
    [
        (Tipo.DINERO, ["1,234.56", "1,500"], ["1234.56", "1500"]),
        (Tipo.DINERO, ["1.234,56", "1.500"], ["1234.56", "1500"]),
        (Tipo.DINERO, ["$ 1 234", "(12.50)", "−3", "$ -", "1'234,567.10"], ["1234", "-12.5", "-3", "0", "1234567.1"]),
        (Tipo.DECIMAL, ["0,125", "1,250"], ["0.125", "1.25"]),
        (Tipo.DECIMAL, ["1.3999999999999999", "1.5E+3"], ["1.4", "1500"]),
        (Tipo.ENTERO, ["1.234", "12"], ["1234", "12"]),
        (Tipo.PORCENTAJE, ["12%", "12.5 %", "25", "2‰"], ["12", "12.5", "25", "0.2"]),
        (Tipo.MILLAR, ["0.22%", "2.2"], ["2.2", "2.2"]),
    ],
)
def test_numeros(tipo, celdas, esperado):
    assert columna(tipo, *celdas, minimo=None) == [Decimal(uno) for uno in esperado]


@pytest.mark.parametrize(
    ("tipo", "celdas", "causa"),
    [
        (Tipo.DECIMAL, ["12.5", "13.5", "1,23"], "como el resto"),
        (Tipo.DECIMAL, ["1,23,456"], "no es un número"),
        (Tipo.DECIMAL, ["12 5"], "no es un número"),
        (Tipo.DECIMAL, ["12%"], "no es un porcentaje"),
        (Tipo.DECIMAL, ["N/D"], "no es un número"),
        (Tipo.DINERO, ["10 MXN", "20 MXN", "5 USD"], "está en USD"),
        (Tipo.PORCENTAJE, ["12%", "0.15"], "no lleva %"),
        (Tipo.FECHA, ["31/02/2027"], "no es una fecha"),
        (Tipo.FECHA, ["2027"], "no es una fecha"),
        (Tipo.TEXTO, ["3.21800E+16"], "perdió cifras"),
        (Tipo.TEXTO, ["Mu\ufffdoz"], "perdió una letra"),
        (Tipo.TEXTO, ["\x1b[32mAna"], "de control"),
        (Tipo.BOOLEANO, ["quizá"], "sí ni no"),
    ],
)
def test_lo_que_podria_leerse_mal_se_rechaza(tipo, celdas, causa):
    with pytest.raises(FilasInvalidas, match=causa):
        columna(tipo, *celdas)


def test_un_numero_de_dos_lecturas_se_pregunta_y_la_respuesta_se_respeta():
    with pytest.raises(Ambiguedad, match=r"Fila 3, columna «dato»: «1\.234»"):
        columna(Tipo.DECIMAL, "7", "1.234")
    assert columna(Tipo.DECIMAL, "1.234", indicaciones=Indicaciones(decimal="coma")) == [1234]
    assert columna(Tipo.DECIMAL, "1.234", indicaciones=Indicaciones(decimal="punto")) == [Decimal("1.234")]


def test_otra_columna_resuelve_la_duda_salvo_que_daria_un_importe_con_tres_decimales():
    esquema = [Campo("a", "A", Tipo.DECIMAL), Campo("b", "B", Tipo.DECIMAL)]
    assert leer_tabla(b"a;b\n0,5;1.200", esquema).filas[0]["b"] == 1200
    with pytest.raises(Ambiguedad):
        leer_tabla(b"a;b\n0.5;1.200", [esquema[0], Campo("b", "B", Tipo.DINERO)])


@pytest.mark.parametrize(
    "texto",
    [
        "01/03/2027",
        "1-3-27",
        "2027-03-01",
        "2027-03-01T00:00:00Z",
        "20270301",
        "46447",
        "1 de marzo de 2027",
        "01-MAR-2027",
        "lunes, 1º de marzo del 2027",
        "March 1, 2027",
        "01/03/2027 12:00:00 a. m.",
        "2027-03",
    ],
)
def test_fechas(texto):
    assert columna(Tipo.FECHA, texto) == [date(2027, 3, 1)]


def test_una_fecha_con_el_mes_primero_pone_en_duda_toda_la_columna():
    with pytest.raises(Ambiguedad):
        columna(Tipo.FECHA, "02/01/2027", "01/31/2027")
    leidas = columna(Tipo.FECHA, "02/01/2027", "01/31/2027", indicaciones=Indicaciones(fechas="mda"))
    assert leidas == [date(2027, 2, 1), date(2027, 1, 31)]


def test_las_claves_recuperan_sus_ceros():
    assert columna(Tipo.TEXTO, "5001", "5001.0", "'05001", "5.001E+03", digitos=5) == ["05001"] * 4
    assert columna(Tipo.OPCION, "5", "ANTIOQUIA", opciones={"05": "Antioquia"}) == ["05", "05"]


def test_sin_dato_deja_vacio_un_opcional_y_cero_sigue_siendo_cero():
    assert columna(Tipo.DINERO, "n/d", "", "0", requerido=False) == [None, None, 0]


def test_una_columna_en_miles_o_repetida_no_se_adivina():
    with pytest.raises(ColumnasSinAsignar, match="Falta la columna «Suma asegurada»"):
        leer_tabla(LIMPIO.replace("suma", "suma (miles)").encode(), ESQUEMA)
    with pytest.raises(ColumnasSinAsignar, match="más de una"):
        leer_tabla(b"zona,anio,suma,Suma\nA,1,2,3", ESQUEMA)


def test_un_nombre_que_empieza_por_total_es_un_dato_y_un_total_que_no_suma_se_senala():
    assert len(leer_tabla((LIMPIO + "Total Ejemplo SA,1966,5\n").encode(), ESQUEMA).filas) == 3
    with pytest.raises(FilasInvalidas, match="Falta «Año»"):
        leer_tabla((LIMPIO + "Total Ejemplo SA,,5\n").encode(), ESQUEMA)
    with pytest.raises(FilasInvalidas, match="no suma"):
        leer_tabla((LIMPIO + "Total,1966,5\n").encode(), ESQUEMA)


def test_lo_omitido_se_avisa():
    tabla = leer_tabla(b"zona,anio,suma,color\nA,1,2,rojo\nTotal,,2,", ESQUEMA)
    assert tabla.avisos == ["Se omitieron los totales de la fila 3.", "Columnas que no se usaron: «color»."]


def test_un_dato_condicionado_se_exige_solo_donde_aplica():
    esquema = [Campo("riego", "Riego", Tipo.BOOLEANO), Campo("pozos", "Pozos", Tipo.ENTERO, cuando=Cuando("riego"))]
    assert [fila["pozos"] for fila in leer_tabla(b"riego,pozos\nno,\nsi,2", esquema).filas] == [None, 2]
    with pytest.raises(FilasInvalidas, match=r"Fila 2.*Falta «Pozos»"):
        leer_tabla(b"riego,pozos\nsi,", esquema)


def test_un_triangulo_ancho_se_lee_como_el_largo():
    esquema = [Campo("origen", "Origen"), Campo("edad", "Edad", Tipo.ENTERO), Campo("monto", "Monto", Tipo.DINERO)]
    largo = leer_tabla(b"origen,edad,monto\n2001,12,5\n2001,24,0\n2002,12,7", esquema, ancho=("edad", "monto"))
    for encabezado in (b"origen,12,24", b",12 meses,24 meses", b"Pagado\n\n,12,24"):
        ancho = leer_tabla(encabezado + b"\n2001,5,0\n2002,7,\nTotal,12,0", esquema, ancho=("edad", "monto"))
        assert ancho.filas == largo.filas
    with pytest.raises(ColumnasSinAsignar, match="no es un periodo"):
        leer_tabla(b"origen,1.2E+01,24,36\n2001,5,6,7", esquema, ancho=("edad", "monto"))


@pytest.mark.parametrize(
    ("contenido", "causa"),
    [
        (b"", "vacío"),
        (b"zona,anio,suma\n", "ninguna fila"),
        (b"%PDF-1.7", "un PDF"),
        (b"PK\x03\x04roto", "dañado"),
        (b"\xd0\xcf\x11\xe0roto", "dañado"),
        (b'zona,anio,suma\n"A,1,2\nB,1,2', "Fila 2: hay comillas"),
        (b'[{"zona": ', "JSON"),
        ("zona,anio,suma\nМосква,1,2".encode("cp1251"), "otro alfabeto"),
        (b"<html><table>", "página web"),
        (b"a\n" * 250_001, "250,000 filas"),
        (b"a," * 600, "500 columnas"),
    ],
    ids=lambda valor: valor if isinstance(valor, str) else "",
)
def test_archivos_ilegibles(contenido, causa):
    with pytest.raises(ArchivoIlegible, match=causa):
        leer_tabla(contenido, ESQUEMA)


def test_un_valor_tecleado_sigue_la_costumbre_del_pais_solo_si_es_dudoso():
    assert [leer_numero("1,234"), leer_numero("1,234", ","), leer_numero("12,5")] == [1234, Decimal("1.234"), 12.5]
    with pytest.raises(ValueError, match="no es una fecha"):
        leer_fecha("03/2027")


def test_una_columna_de_importes_llanos_respeta_sus_limites_y_sus_vacios():
    importes = columna(Tipo.DINERO, "7", "", "1234.5", defecto=3)
    assert list(map(str, importes)) == ["7.00", "3.00", "1234.50"]
    for limite in ({"positivo": True}, {"maximo": 100}):
        with pytest.raises(FilasInvalidas) as error:
            columna(Tipo.DINERO, "50", "0", "100.01", **limite)
        assert [uno.fila for uno in error.value.errores] == [3 if "positivo" in limite else 4]
