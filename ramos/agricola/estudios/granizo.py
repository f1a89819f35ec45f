"""The hail rate of one crop and sowing month."""

from collections.abc import Sequence
from decimal import Decimal

from nucleo.campos import Campo, Datos, Tipo
from nucleo.dinero import CIEN
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from ramos.agricola.calculo import clima
from ramos.agricola.campos.producto import CULTIVO, ZONA
from ramos.agricola.estudios.clima import COSTO, FUERTES, MARGEN, MES_DEL_CICLO
from ramos.agricola.estudios.propuesta import destino, ejemplo, proponer_tasas, publicar
from tarifas.contrato.estudio import Metodo, Resultado

PCT = Unidad.PORCENTAJE
COLUMNAS = (
    MES_DEL_CICLO,
    Campo("granizadas_pct", "Parte de las granizadas del año", Tipo.PORCENTAJE, maximo=100),
    COSTO,
    Campo("dano_fuerte_pct", "Daño de una granizada fuerte", Tipo.PORCENTAJE, maximo=100),
    Campo("dano_moderado_pct", "Daño de una moderada", Tipo.PORCENTAJE, maximo=100),
)


def _calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    filas, dias = sorted(filas, key=lambda fila: fila["mes"]), opciones["dias_de_granizo"]
    if sum(fila["granizadas_pct"] for fila in filas[:12]) > CIEN:
        raise ErrorDeNegocio("Las partes de las granizadas de un año suman más de 100 %.")
    fuertes = clima.TORMENTAS_FUERTES if opciones["tormentas_fuertes"] is None else opciones["tormentas_fuertes"]
    partes = [
        clima.tasa_climatica(
            clima.ocurrencia_de_granizo({1: dias * fila["granizadas_pct"] / CIEN}, fuertes),
            [
                clima.Etapa(
                    fila["costo_acumulado_pct"], {"alto": fila["dano_fuerte_pct"], "medio": fila["dano_moderado_pct"]}
                )
            ],
            mes_de_siembra=1,
        )
        for fila in filas
    ]
    tasa, zona = sum(partes) * (1 + opciones["margen_pct"] / CIEN), clima.zona_de_granizo(dias)
    informe = Informe(
        "Prima de granizo",
        (
            Cifra("Prima de riesgo", tasa, PCT),
            Cifra("Zona de granizo", zona, Unidad.ENTERO, "1 es la de más granizo y 4 la de menos"),
        ),
        (
            Grafica(
                "Lo que aporta cada mes del ciclo",
                (
                    Serie(
                        "Tasa",
                        [(f"Mes {fila['mes']}", parte) for fila, parte in zip(filas, partes, strict=True)],
                        "barras",
                    ),
                ),
                unidad_y=PCT,
            ),
            Cuadro(
                "Por mes del ciclo",
                (
                    Columna("Mes", Unidad.ENTERO),
                    *(Columna(campo.etiqueta, PCT) for campo in COLUMNAS[1:]),
                    Columna("Tasa", PCT),
                ),
                [
                    (*(fila[campo.clave] for campo in COLUMNAS), parte)
                    for fila, parte in zip(filas, partes, strict=True)
                ],
            ),
        ),
    )
    propuesta = {clave: opciones[clave] for clave in ("zona", "cultivo", "mes_de_siembra")} | {
        "riesgo": "granizo",
        "tasa_pct": publicar(tasa),
    }
    return Resultado(
        informe, {"tasa_pct": tasa, "zona_de_granizo": zona}, proponer_tasas([propuesta], "tasas_por_riesgo")
    )


GRANIZO = Metodo(
    "granizo",
    "Prima de granizo",
    "Multiplica los días de granizo al año por la suma, sobre los meses del ciclo, de la parte de las granizadas que "
    "cae en el mes, el costo acumulado y el daño esperado. Ese daño pondera el de una granizada fuerte con la parte "
    "de granizadas fuertes y el de una moderada con 0.2.",
    COLUMNAS,
    _calcular,
    (
        Campo("dias_de_granizo", "Días de granizo al año", Tipo.DECIMAL, defecto=Decimal(4), maximo=366),
        FUERTES,
        MARGEN,
        *destino(
            ZONA, CULTIVO, Campo("mes_de_siembra", "Mes de siembra", Tipo.ENTERO, maximo=12, ayuda="Vacío: cualquiera.")
        ),
    ),
    ("mes",),
    ejemplo(
        COLUMNAS,
        lambda: [
            (1, 10, 42, 30, 10),
            (2, 15, 55, 50, 15),
            (3, 20, 62, 70, 25),
            (4, 10, 70, 60, 20),
            (5, 5, 100, 30, 10),
        ],
    ),
    "Curva de costos histórica de la papa; frecuencias y daños inventados.",
)
