"""The columns of a product's file of policies: the common terms, then what its ramo asks of a policy and an inciso."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from uuid import UUID

from nucleo.campos import Campo, Datos, Esquema, Tipo, convertir, de_json, mostrar, opcional
from nucleo.tablas.columnas import es_necesaria
from nucleo.texto import como_clave
from polizas.calculo.causas import CAUSAS
from polizas.services.propuestas import CONDICIONES
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Tarifa
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de

TERMINO, POLIZA = "termino_", "poliza_"  # key prefixes, which keep apart names that a ramo also uses
_OPCIONES_POR_EXPLORAR = 12
_ALIAS = {"derecho": ("derecho", "derechos"), "comision_pct": ("comisión %",), "subsidio_pct": ("subsidio %",)}
_QUIEN = "Su clave, su RFC, NIT o CURP, o su nombre completo."


_IDENTIDAD = (
    Campo("numero", "Póliza", alias=("número de póliza", "constancia")),
    Campo("contratante", "Contratante", alias=("cliente",), ayuda=_QUIEN),
    Campo("inicio", "Inicio de vigencia", Tipo.FECHA, alias=("inicio", "desde", "vigencia desde")),
    Campo(
        "fin",
        "Fin de vigencia",
        Tipo.FECHA,
        alias=("fin", "hasta", "vigencia hasta"),
        ayuda="El día en que termina. En una póliza anual de mediodía a mediodía, su aniversario.",
    ),
)
_DEL_INCISO = (
    opcional(
        "inciso",
        "Inciso",
        Tipo.ENTERO,
        positivo=True,
        maximo=999_999,
        alias=("certificado", "número de inciso"),
        ayuda="En blanco, se numeran en el orden del archivo.",
    ),
    Campo(
        "prima_pactada",
        "Prima neta",
        Tipo.DINERO,
        alias=("prima", "cuota neta"),
        ayuda="La que se cobró por este inciso en toda la vigencia, con sus endosos; sin recargo, derecho ni IVA.",
    ),
    opcional(
        "suma",
        "Suma asegurada de control",
        Tipo.DINERO,
        alias=("suma asegurada",),
        ayuda="Si viene, debe coincidir con la que resulta de los datos del riesgo.",
    ),
    opcional("titular", "Asegurado del inciso", alias=("productor", "socio"), ayuda=f"Si tiene uno propio. {_QUIEN}"),
    opcional("acreedor", "Beneficiario del inciso", ayuda=f"Si tiene uno propio. {_QUIEN}"),
    opcional("baja", "Baja del inciso", Tipo.FECHA, ayuda="Si salió antes del fin, o tuvo una pérdida total."),
)


def _condiciones(tarifa: Tarifa) -> list[Campo]:
    planes = {plan["clave"]: plan["nombre"] for plan in tarifa.tablas["planes_de_pago"]}
    return [
        opcional("asegurado", "Asegurado", ayuda=f"En blanco, el contratante. {_QUIEN}"),
        opcional("beneficiario", "Beneficiario preferente", ayuda=_QUIEN),
        opcional("agente", "Agente", ayuda=_QUIEN),
        opcional("habilitador", "Persona habilitadora", ayuda=_QUIEN),
        opcional("plan", "Plan de pago", Tipo.OPCION, opciones=planes, alias=("forma de pago",)),
        *(
            replace(
                campo, alias=_ALIAS.get(campo.clave, ()), ayuda=campo.ayuda or "En blanco, lo que diga el producto."
            )
            for campo in CONDICIONES
        ),
        opcional("anterior", "Póliza que renueva", alias=("póliza anterior",)),
        opcional("cancelada", "Cancelada desde", Tipo.FECHA, alias=("fecha de cancelación",)),
        opcional(
            "causa",
            "Causa de la cancelación",
            Tipo.OPCION,
            opciones={clave: causa.nombre for clave, causa in CAUSAS.items() if not causa.desde_el_inicio},
        ),
    ]


def _clases_de_poliza(esquema: Esquema) -> Iterator[Datos]:
    """A blank policy, and one for each of its few-valued choices, on which an inciso's fields may depend."""
    blanco = de_json(esquema, {})
    yield blanco
    for campo in esquema:
        if campo.tipo is Tipo.OPCION and len(campo.opciones) <= _OPCIONES_POR_EXPLORAR:
            previo = {campo.cuando.clave: campo.cuando.valores[0]} if campo.cuando else {}
            yield from (blanco | previo | {campo.clave: opcion} for opcion in campo.opciones)


def _suelto(campo: Campo, necesario: bool) -> Campo:
    """The reader only types the cell. Defaults and conditions are applied later, policy by policy."""
    if campo.tipo is Tipo.BOOLEANO:
        return replace(campo, cuando=None)
    defecto = "" if campo.defecto is None else mostrar(campo, convertir(campo, None))
    ayuda = f"{campo.ayuda} En blanco: {defecto}.".strip() if defecto else campo.ayuda
    return replace(campo, requerido=necesario and campo.tipo is not Tipo.FILAS, defecto=None, cuando=None, ayuda=ayuda)


def _de_cualquier_inciso(ramo: Ramo, tarifa: Tarifa) -> list[Campo]:
    esquemas = [ramo.campos_inciso(tarifa, datos) for datos in _clases_de_poliza(ramo.campos_poliza(tarifa))]
    formas: dict[str, list[Campo]] = {}
    for campo in (campo for esquema in esquemas for campo in esquema if not campo.calculado):
        formas.setdefault(campo.clave, []).append(campo)
    return [
        _suelto(
            replace(suyas[0], opciones={clave: texto for una in suyas for clave, texto in una.opciones.items()}),
            sum(map(es_necesaria, suyas)) == len(esquemas),
        )
        for suyas in formas.values()
    ]


def _sin_choques(grupos: Sequence[tuple[str, str, Esquema]]) -> list[list[Campo]]:
    """Takes (key prefix, mark for a repeated label, fields). No header is left that two fields answer to."""
    sin_prefijo = {como_clave(campo.clave) for prefijo, _, campos in grupos if not prefijo for campo in campos}
    usados: set[str] = set()
    rotulados: list[list[Campo]] = []
    for prefijo, marca, campos in grupos:
        rotulados.append([])
        for campo in campos:
            nombre = como_clave(campo.etiqueta)
            etiqueta = f"{campo.etiqueta} ({marca})" if nombre in usados or (prefijo and nombre in sin_prefijo) else ""
            rotulados[-1].append(replace(campo, clave=prefijo + campo.clave, etiqueta=etiqueta or campo.etiqueta))
            usados.add(como_clave(rotulados[-1][-1].etiqueta))
    usados |= sin_prefijo
    for (prefijo, _, _), propios in zip(grupos, rotulados, strict=True):
        for lugar, campo in enumerate(propios):
            nombres = [*campo.alias, campo.clave.removeprefix(POLIZA)] if prefijo == POLIZA else campo.alias
            propios[lugar] = replace(campo, alias=[nombre for nombre in nombres if como_clave(nombre) not in usados])
            usados.update(map(como_clave, nombres))
    return rotulados


@dataclass(frozen=True)
class Columnas:
    """``comunes`` hold for the whole policy, and need be filled in only one of its rows."""

    todas: Esquema
    comunes: Esquema
    del_riesgo: Esquema


@lru_cache(maxsize=16)
def _columnas(version: Version, sello: UUID) -> Columnas:
    ramo, tarifa = version.ramo, tarifa_de(version)
    de_poliza = [_suelto(campo, es_necesaria(campo)) for campo in ramo.campos_poliza(tarifa) if not campo.calculado]
    riesgo, poliza, identidad, inciso, condiciones = _sin_choques(
        [
            ("", "inciso", _de_cualquier_inciso(ramo, tarifa)),
            (POLIZA, "póliza", de_poliza),
            *((TERMINO, "general", campos) for campos in (_IDENTIDAD, _DEL_INCISO, _condiciones(tarifa))),
        ]
    )
    orden = [*identidad, *inciso[:2], *riesgo, *poliza, *inciso[2:], *condiciones]
    return Columnas(
        sorted(orden, key=lambda campo: not es_necesaria(campo) and campo is not inciso[0]),
        [*identidad, *poliza, *condiciones],
        riesgo,
    )


def columnas_de(version: Version) -> Columnas:
    return _columnas(version, version.sello)
