"""Drafting an endoso. Only what differs from the policy on the endoso's date is kept."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any

from django.db.models import Max

from nucleo.campos import Datos, Esquema, a_json, de_json, validar
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.fechas import sumar_meses
from nucleo.models import Persona, Usuario
from nucleo.permisos import exigir
from polizas.calculo.causas import DEVOLUCIONES
from polizas.calculo.historia import Devolucion, Estado, estado_en
from polizas.entradas import IncisoPropuesto, IncisosInvalidos
from polizas.models import Borrador, Movimiento, Poliza
from polizas.models.terminos import PARTES
from polizas.permisos import PACTAR_PRIMA, SUSCRIBIR
from polizas.selectors.historia import linea_de, peticiones_de, por_inciso
from polizas.services import borradores, propuestas
from polizas.services.traduccion import exigir_dentro_de_la_vigencia, exigir_en_vigor
from polizas.services.valuacion import mensajes_de
from tarifas.contrato.tarifa import Prorrateo

Partes = Mapping[str, Persona | None]


@dataclass(frozen=True)
class Cambios:
    """Fields left out stay as they are. ``devolucion`` and ``desaparecen`` qualify the bajas.

    The compulsory covers of a removed inciso go on, unless the thing insured has ceased to exist.
    """

    datos: Datos = field(default_factory=dict)
    partes: Partes = field(default_factory=dict)
    fin: date | None = None
    incisos: Mapping[int, Datos] = field(default_factory=dict)
    partes_de_incisos: Mapping[int, Partes] = field(default_factory=dict)
    altas: Sequence[IncisoPropuesto] = ()
    bajas: Sequence[int] = ()
    devolucion: str = ""
    desaparecen: bool = False


def instante_de_efecto(poliza: Poliza, efecto: date | datetime) -> datetime:
    """A day stands for the product's hour on it; the first day, for the very start of the term."""
    if isinstance(efecto, datetime):
        return efecto
    return poliza.inicio if efecto == poliza.dia(poliza.inicio) else poliza.instante(efecto)


def devolucion_por_baja(poliza: Poliza) -> Devolucion:
    sin_prorrateo = poliza.tarifa.parametros["prorrateo"] == Prorrateo.NINGUNO
    return Devolucion.TOTAL if sin_prorrateo else Devolucion.PRORRATA


def _datos_distintos(esquema: Esquema, estado: Estado, pedidos: Datos) -> dict[str, Any]:
    actuales = de_json(esquema, estado.datos)
    nuevos = validar(esquema, {**actuales, **pedidos})
    return dict(a_json({clave: valor for clave, valor in nuevos.items() if valor != actuales[clave]}))


def _partes_distintas(estado: Estado, antes: Datos, pedidas: Partes, admitidas: Sequence[str]) -> dict[str, int | None]:
    if ajenas := pedidas.keys() - set(admitidas):
        raise DatosInvalidos(dict.fromkeys(ajenas, "Esa parte del contrato no se cambia por endoso."))
    llaves = {**antes, **{parte: persona.pk if persona else None for parte, persona in pedidas.items()}}
    return {parte: llave for parte, llave in llaves.items() if llave != estado.partes.get(parte)}


def _contenido(usuario: Usuario, poliza: Poliza, instante: datetime, previo: Datos, cambios: Cambios) -> dict[str, Any]:
    """``previo`` with these changes added."""
    numeros = {*cambios.incisos, *cambios.partes_de_incisos}
    exigir_dentro_de_la_vigencia(poliza, instante)
    exigir_en_vigor(poliza, instante, numeros)
    grupos = por_inciso(peticiones_de(poliza, numeros))
    general = estado_en(linea_de(grupos), instante)
    assert general is not None
    contenido = dict(previo)
    campos = poliza.ramo.campos_poliza(poliza.tarifa)
    contenido["datos"] = _datos_distintos(campos, general, {**previo.get("datos", {}), **cambios.datos})
    contenido["partes"] = partes = _partes_distintas(general, previo.get("partes", {}), cambios.partes, list(PARTES))
    if vacias := [parte for parte in ("contratante", "asegurado") if partes.get(parte, True) is None]:
        raise DatosInvalidos({parte: f"La póliza no puede quedar sin {parte}." for parte in vacias})
    if cambios.fin:
        if cambios.fin > sumar_meses(poliza.dia(poliza.inicio), 12 * propuestas.ANIOS_MAXIMOS):
            raise DatosInvalidos({"fin": f"La vigencia no puede pasar de {propuestas.ANIOS_MAXIMOS} años."})
        contenido["fin"] = None if cambios.fin == poliza.dia(poliza.fin) else cambios.fin.isoformat()
    contrato = poliza.contrato({**general.datos, **contenido["datos"]})
    esquema = poliza.ramo.campos_inciso(poliza.tarifa, contrato.datos)
    incisos, errores = dict(previo.get("incisos", {})), {}
    for numero in sorted(numeros):
        estado, antes = estado_en(linea_de(grupos, numero), instante), incisos.pop(str(numero), {})
        assert estado is not None
        try:
            datos = _datos_distintos(esquema, estado, {**antes.get("datos", {}), **cambios.incisos.get(numero, {})})
            pedidas = cambios.partes_de_incisos.get(numero, {})
            suyas = _partes_distintas(estado, antes.get("partes", {}), pedidas, ("asegurado", "beneficiario"))
        except ErrorDeNegocio as error:
            errores[numero] = mensajes_de(error)
            continue
        if datos or suyas:
            incisos[str(numero)] = {"datos": datos, "partes": suyas}
    if errores:
        raise IncisosInvalidos(errores)
    contenido["incisos"] = incisos
    contenido["altas"] = list(previo.get("altas", ()))
    if any(alta.prima_pactada is not None for alta in cambios.altas):
        exigir(usuario, PACTAR_PRIMA)
    if cambios.altas:
        ultimo = primer_numero_libre(poliza, previo) - 1
        sin_numero = [replace(alta, numero=None) for alta in cambios.altas]
        contenido["altas"] += [
            {
                "datos": uno.datos,
                "partes": {"asegurado": uno.asegurado_id, "beneficiario": uno.beneficiario_id},
                "terminos": {} if uno.prima_pactada is None else {"pactada": str(uno.prima_pactada)},
            }
            for uno in propuestas.solicitados(poliza, contrato, sin_numero, ultimo)
        ]
    if cambios.bajas:
        devolucion = cambios.devolucion or devolucion_por_baja(poliza).value
        if devolucion not in DEVOLUCIONES:
            raise DatosInvalidos({"devolucion": f"Elija: {', '.join(DEVOLUCIONES)}."})
        bajas = sorted({*previo.get("bajas", ()), *cambios.bajas})
        contenido |= {"bajas": bajas, "devolucion": devolucion, "desaparecen": cambios.desaparecen}
    return contenido


def primer_numero_libre(poliza: Poliza, contenido: Datos) -> int:
    """The number that the next alta added to this draft would get."""
    return int(poliza.incisos.aggregate(ultimo=Max("numero"))["ultimo"]) + len(contenido.get("altas", ())) + 1


def preparar_endoso(usuario: Usuario, poliza: Poliza, efecto: date | datetime, motivo: str, **cambios: Any) -> Borrador:
    """``cambios`` are the fields of ``Cambios``. With none, the endoso only puts its ``motivo`` on record."""
    borradores.exigir_acceso(usuario, poliza)
    poliza.refresh_from_db()
    instante = instante_de_efecto(poliza, efecto)
    contenido = _contenido(usuario, poliza, instante, {}, Cambios(**cambios))
    return borradores.preparar(usuario, poliza, Movimiento.Tipo.ENDOSO, instante, motivo, contenido)


def agregar(usuario: Usuario, borrador: Borrador, **cambios: Any) -> Borrador:
    """Add more changes to an endoso's draft."""
    borradores.exigir_acceso(usuario, borrador.poliza)
    if borrador.tipo != Movimiento.Tipo.ENDOSO:
        raise ErrorDeNegocio("Solo a un endoso se le agregan cambios.")
    contenido = _contenido(usuario, borrador.poliza, borrador.efecto, borrador.contenido, Cambios(**cambios))
    return borradores.cambiar(usuario, borrador, contenido, borrador.revision)


def quitar(usuario: Usuario, borrador: Borrador, inciso: int | None) -> Borrador:
    """Take out of the draft all that it asks for one inciso, or for the policy itself."""
    contenido = dict(borrador.contenido)
    if inciso is None:
        contenido |= {"datos": {}, "partes": {}, "fin": None}
    else:
        altas = enumerate(contenido.get("altas", ()), primer_numero_libre(borrador.poliza, {}))
        contenido["altas"] = [alta for numero, alta in altas if numero != inciso]
        contenido["bajas"] = [numero for numero in contenido.get("bajas", ()) if numero != inciso]
        contenido["incisos"] = {n: cambio for n, cambio in contenido.get("incisos", {}).items() if n != str(inciso)}
    return borradores.cambiar(usuario, borrador, contenido, borrador.revision)


def endosar(usuario: Usuario, poliza: Poliza, efecto: date | datetime, motivo: str, **cambios: Any) -> Movimiento:
    """Prepare and issue in one step."""
    exigir(usuario, SUSCRIBIR)
    return borradores.emitir_o_descartar(usuario, preparar_endoso(usuario, poliza, efecto, motivo, **cambios))
