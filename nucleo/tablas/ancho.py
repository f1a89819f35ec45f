"""A table spread across, such as a triangle with a column per development period, read as one row per cell."""

import re
from dataclasses import replace

from nucleo.tablas.celdas import limpiar
from nucleo.tablas.columnas import Disposicion
from nucleo.tablas.cuerpo import Cuerpo, separar
from nucleo.tablas.tipos import ColumnasSinAsignar

_PERIODO = re.compile(r"[^\d#]{0,15}(\d{1,4})(?:\.0)?[^\d]{0,15}").fullmatch  # "12", "Mes 12", "12 meses"
_HUECOS = ("", "-", "NA", "N/A", "NaN", "nan")


def alargar(disposicion: Disposicion, eje: str, valor: str) -> tuple[Disposicion, Cuerpo] | None:
    """None if the table is not in wide form. Blank cells give no row."""
    posiciones = dict(disposicion.posiciones)
    periodos = {
        lugar: hallado[1]
        for lugar, encabezado in enumerate(disposicion.encabezados)
        if lugar not in posiciones.values() and (hallado := _PERIODO(encabezado))
    }
    if eje in posiciones or valor in posiciones or len(periodos) < 2:
        return None
    primero, ultimo = min(periodos), max(periodos)
    for lugar, nombre in enumerate(disposicion.encabezados):
        sospechosa = (nombre and primero < lugar < ultimo) or nombre[:1].isdigit() or nombre[:1] == "#" != nombre
        if sospechosa and lugar not in periodos and lugar not in posiciones.values():
            raise ColumnasSinAsignar(
                f"El encabezado «{nombre[:40]}» no es un periodo. Escríbalo como un número entero."
            )
    if len(set(periodos.values())) < len(periodos):
        raise ColumnasSinAsignar("Dos columnas tienen el mismo periodo en su encabezado.")
    faltan = [campo.clave for campo in disposicion.faltantes if campo.clave not in (eje, valor)]
    libres = [lugar for lugar in range(primero) if lugar not in posiciones.values()]
    if len(faltan) == len(libres) == 1:  # the corner of a triangle is often blank or names both axes
        posiciones[faltan[0]] = libres[0]
    campo = next(campo for campo in disposicion.campos if campo.clave == valor)
    celdas = [replace(campo, clave=f"{valor}.{lugar}", requerido=False) for lugar in periodos]
    ancha = separar(
        replace(
            disposicion,
            campos=disposicion.campos + celdas,
            posiciones=posiciones | {f"{valor}.{lugar}": lugar for lugar in periodos},
        )
    )
    ancho = len(disposicion.encabezados)
    larga = Cuerpo(avisos=ancha.avisos, errores=ancha.errores)
    for numero, fila in zip(ancha.numeros, ancha.filas, strict=True):
        for lugar, periodo in periodos.items():
            if limpiar(fila[lugar]) not in _HUECOS:
                larga.filas.append([*fila[:ancho], periodo, fila[lugar]])
                larga.numeros.append(numero)
    encabezados = ["" if lugar in periodos else nombre for lugar, nombre in enumerate(disposicion.encabezados)]
    posiciones |= {eje: ancho, valor: ancho + 1}
    return replace(disposicion, encabezados=[*encabezados, "", ""], posiciones=posiciones), larga
