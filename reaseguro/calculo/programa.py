"""A programme as a flat table: a row for each contract, or for each of its layers."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from nucleo.campos import Campo, Datos, Tipo, validar
from nucleo.dinero import CIEN
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from reaseguro.calculo.pactos import NOMBRES, Forma, Pacto
from reaseguro.calculo.terminos import CAPA, TERMINOS, alcance, armar_pacto

_ALIAS = {
    "prima_deposito": ("prima",),
    "prioridad": ("deducible",),
    "plenos": ("lineas",),
    "cesion_pct": ("cesion", "cuota"),
    "comision_pct": ("comision",),
    "retencion": ("retencion", "pleno"),
}
_TERMINOS = {
    campo.clave: replace(campo, requerido=False, defecto=None, alias=_ALIAS.get(campo.clave, ()), plegado=False)
    for campos in (*TERMINOS.values(), CAPA)
    for campo in campos
    if campo.tipo is not Tipo.FILAS
}
_LISTA = "Separe varios con «|». Vacío: todos."
COLUMNAS = (
    Campo("nombre", "Contrato", requerido=False, ayuda="Las capas de un contrato repiten su nombre."),
    Campo("forma", "Tipo", Tipo.OPCION, opciones={str(forma): nombre for forma, nombre in NOMBRES.items()}),
    Campo("orden", "Orden", Tipo.ENTERO, requerido=False, ayuda="Vacío: el de los renglones."),
    Campo("colocado_pct", "Colocado", Tipo.PORCENTAJE, defecto=CIEN, maximo=100),
    Campo("ramos", "Ramos", requerido=False, ayuda=_LISTA, alias=("ramo",)),
    Campo("coberturas", "Coberturas", requerido=False, ayuda=_LISTA, alias=("cobertura",)),
    Campo("zonas", "Zonas", requerido=False, ayuda=_LISTA, alias=("zona",)),
    Campo("riesgo", "Riesgo", requerido=False, ayuda="Solo para un facultativo."),
    *_TERMINOS.values(),
)


def _pacto(numero: int, nombre: str, filas: Sequence[Datos]) -> Pacto:
    primera, forma = filas[0], Forma(filas[0]["forma"])
    crudo = {campo.clave: primera.get(campo.clave) for campo in TERMINOS[forma]}
    usados = set(crudo)
    if "capas" in crudo:
        crudo["capas"] = [{campo.clave: fila[campo.clave] for campo in CAPA} for fila in filas]
        usados |= {campo.clave for campo in CAPA}
    if any(fila["forma"] != forma for fila in filas) or (len(filas) > 1 and "capas" not in crudo):
        raise DatosInvalidos({"nombre": "Solo las capas de un exceso de pérdida pueden repetir el nombre."})
    if ajenos := [campo.etiqueta for clave, campo in _TERMINOS.items() if clave not in usados and primera[clave]]:
        raise DatosInvalidos({"forma": f"«{ajenos[0]}» no aplica a un contrato de {NOMBRES[forma].lower()}."})
    if (forma is Forma.FACULTATIVO) != bool(primera["riesgo"]):
        raise DatosInvalidos({"riesgo": "Un facultativo, y solo él, nombra su «Riesgo»."})
    return armar_pacto(
        forma,
        validar(TERMINOS[forma], crudo),
        id=numero,
        nombre=nombre,
        orden=numero if primera["orden"] is None else primera["orden"],
        colocado=primera["colocado_pct"] / CIEN,
        riesgo=primera["riesgo"],
        alcance=alcance(*(primera[clave].split("|") for clave in ("ramos", "coberturas", "zonas"))),
    )


def leer_programa(filas: Sequence[Datos]) -> list[Pacto]:
    por_contrato = defaultdict(list)
    for fila in filas:
        nombre = fila["nombre"] or f"{NOMBRES[Forma(fila['forma'])]} {fila['orden'] or ''}".strip()
        por_contrato[nombre].append(fila)
    pactos = []
    for numero, (nombre, suyas) in enumerate(por_contrato.items(), 1):
        try:
            pactos.append(_pacto(numero, nombre, suyas))
        except DatosInvalidos as error:
            raise ErrorDeNegocio(f"Programa, contrato «{nombre}»: {error}") from error
    return pactos
