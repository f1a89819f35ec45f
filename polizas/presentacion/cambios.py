"""What a movement changes, and what differs between two versions of a policy."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

from nucleo import formato
from nucleo.campos import Datos, Esquema, de_json, mostrar
from nucleo.informe import Columna, Cuadro
from nucleo.models import Persona
from polizas.calculo.causas import DEVOLUCIONES
from polizas.calculo.historia import Accion, Choque, Peticion, estado_en, fin_de_vigencia
from polizas.efecto import Efecto
from polizas.models import Movimiento, Poliza, Tramo
from polizas.models.terminos import PARTES
from polizas.selectors.historia import linea_de, peticiones_de, peticiones_del_movimiento, por_inciso

Fila = list[str]
FILAS_MOSTRADAS = 150
_VACIO = "—"


class _Redactor:
    """Turns stored keys and values into labels and text."""

    def __init__(self, poliza: Poliza, personas: set[Any]) -> None:
        self.poliza = poliza
        tarifa = poliza.tarifa
        self.de_poliza = poliza.ramo.campos_poliza(tarifa)
        self.de_inciso = poliza.ramo.campos_inciso(tarifa, poliza.contrato().datos)
        self.nombres: dict[Any, str] = dict(
            Persona.objects.filter(pk__in=personas - {None}).values_list("pk", "nombre")
        )

    def esquema(self, inciso: int | None) -> Esquema:
        return self.de_poliza if inciso is None else self.de_inciso

    def datos(self, inciso: int | None, antes: Datos, despues: Datos) -> Iterator[Fila]:
        """Label, old text and new text of each field in ``despues``."""
        for campo in self.esquema(inciso):
            if campo.clave in despues:
                valores = (de_json([campo], datos)[campo.clave] for datos in (antes, despues))
                yield [campo.etiqueta, *(mostrar(campo, valor, self.poliza.moneda) or _VACIO for valor in valores)]

    def partes(self, antes: Mapping[str, Any], despues: Mapping[str, Any]) -> Iterator[Fila]:
        for parte in despues:
            yield [PARTES[parte], *(self.nombres.get(partes.get(parte), _VACIO) for partes in (antes, despues))]

    def quien(self, inciso: int | None) -> str:
        return "Póliza" if inciso is None else f"Inciso {inciso}"


def _personas(peticiones: Sequence[Peticion]) -> set[Any]:
    return {llave for peticion in peticiones for llave in peticion.partes.values()}


def _filas(
    poliza: Poliza, anteriores: Sequence[Peticion], nuevas: Sequence[Peticion], nombres: Mapping[int, str]
) -> Iterator[Fila]:
    redactor, grupos = _Redactor(poliza, _personas([*anteriores, *nuevas])), por_inciso(anteriores)
    for una in nuevas:
        filas: list[Fila] = []
        nombre = nombres.get(una.inciso or 0, "")
        if una.accion is Accion.MODIFICACION:
            estado = estado_en(linea_de(grupos, una.inciso), una.efecto)
            filas += redactor.datos(una.inciso, estado.datos if estado else {}, una.datos)
            filas += redactor.partes(estado.partes if estado else {}, una.partes)
        elif una.accion is Accion.ALTA and una.inciso:
            asegurado = redactor.nombres.get(una.partes.get("asegurado"))
            filas.append(["Alta", _VACIO, f"{nombre}, de {asegurado}" if asegurado else nombre])
        elif una.accion is Accion.BAJA:
            devolucion = DEVOLUCIONES[una.terminos.get("devolucion", "prorrata")].lower()
            filas.append(
                ["Baja" if una.inciso else "Cancelación", nombre or "En vigor", f"Termina; prima: {devolucion}"]
            )
        elif una.accion is Accion.REHABILITACION:
            filas.append(["Rehabilitación", "Sin efecto", "En vigor"])
        elif una.accion is Accion.VIGENCIA:
            fines = fin_de_vigencia(grupos[None]), fin_de_vigencia([una])
            filas.append(["Fin de la vigencia", *(poliza.momento(fin, final=True) for fin in fines)])
        yield from ([redactor.quien(una.inciso), poliza.momento(una.efecto), *fila] for fila in filas)


def _cuadro(filas: Sequence[Fila], tope: int | None) -> Cuadro:
    columnas = [Columna(titulo) for titulo in ("Dónde", "Desde", "Qué cambia", "Antes", "Después")]
    nota = f"Se muestran {tope} de {len(filas):,} cambios." if tope and len(filas) > tope else ""
    return Cuadro("Cambios", columnas, filas[:tope], nota=nota)


def cambios_previstos(efecto: Efecto, tope: int | None = FILAS_MOSTRADAS) -> Cuadro:
    if efecto.movimiento.revierte:
        return cambios_emitidos(efecto.movimiento, tope)
    nombres = {numero: inciso.descripcion for numero, inciso in efecto.incisos.items()}
    return _cuadro(list(_filas(efecto.poliza, efecto.anteriores, efecto.peticiones, nombres)), tope)


def cambios_emitidos(movimiento: Movimiento, tope: int | None = FILAS_MOSTRADAS) -> Cuadro:
    """A reversal shows the changes that it undoes, the other way round."""
    original, poliza = movimiento.revierte or movimiento, movimiento.poliza
    nuevas = peticiones_del_movimiento(original) if original.numero else []
    numeros = {una.inciso for una in nuevas if una.inciso}
    nombres = dict(poliza.incisos.filter(numero__in=numeros).values_list("numero", "descripcion"))
    filas = list(_filas(poliza, peticiones_de(poliza, numeros, original.numero - 1), nuevas, nombres))
    if movimiento.revierte:
        filas = [
            [donde, desde, f"Se anula: {que.lower()}", despues, antes] for donde, desde, que, antes, despues in filas
        ]
    return _cuadro(filas, tope)


def describir_choques(poliza: Poliza, choques: Sequence[Choque]) -> list[dict[str, Any]]:
    personas = {valor for uno in choques if uno.grupo == "partes" for valor in (uno.valor_nuevo, uno.valor_posterior)}
    redactor = _Redactor(poliza, personas)
    folios = dict(poliza.movimientos.values_list("numero", "folio"))
    descritos = []
    for choque in choques:
        valores = {choque.campo: choque.valor_posterior}, {choque.campo: choque.valor_nuevo}
        filas = redactor.datos(choque.nueva.inciso, *valores) if choque.grupo == "datos" else redactor.partes(*valores)
        etiqueta, posterior, nuevo = next(filas, [choque.campo, str(choque.valor_posterior), str(choque.valor_nuevo)])
        descritos.append(
            {
                "clave": choque.clave,
                "dato": f"{redactor.quien(choque.nueva.inciso)}: {etiqueta}",
                "nuevo": nuevo,
                "posterior": posterior,
                "folio": folios[choque.posterior.movimiento],
                "desde": poliza.momento(choque.posterior.efecto),
            }
        )
    return descritos


def _distintos(antes: Mapping[str, Any], despues: Mapping[str, Any]) -> dict[str, Any]:
    return {clave: despues.get(clave) for clave in {**antes, **despues} if antes.get(clave) != despues.get(clave)}


def _partes_de(tramo: Tramo) -> dict[str, int | None]:
    return {"asegurado": tramo.asegurado_id, "beneficiario": tramo.beneficiario_id}


def diferencias(poliza: Poliza, una: tuple[datetime, int], otra: tuple[datetime, int]) -> Cuadro:
    """Each version is an instant and the movement after which the policy is read."""
    generales, tramos = [], []
    for instante, movimiento in (una, otra):
        linea = linea_de(por_inciso(peticiones_de(poliza, (), movimiento)))
        generales.append((estado_en(linea, instante) or linea[-1], linea[-1].hasta))
        suyos = Tramo.objects.filter(poliza=poliza).conocidos(movimiento).en(instante)
        tramos.append({tramo.inciso.numero: tramo for tramo in suyos.select_related("inciso").defer("memoria")})
    (antes, fin_antes), (despues, fin_despues) = generales
    personas = {*antes.partes.values(), *despues.partes.values()}
    personas |= {llave for version in tramos for tramo in version.values() for llave in _partes_de(tramo).values()}
    redactor = _Redactor(poliza, personas)
    propias = [
        *redactor.datos(None, antes.datos, _distintos(antes.datos, despues.datos)),
        *redactor.partes(antes.partes, _distintos(antes.partes, despues.partes)),
    ]
    if fin_antes != fin_despues:
        propias.append(["Fin de la vigencia", *(poliza.momento(fin, final=True) for fin in (fin_antes, fin_despues))])
    filas = [["Póliza", *fila] for fila in propias]
    for numero in sorted(tramos[0].keys() | tramos[1].keys()):
        viejo, nuevo = (version.get(numero) for version in tramos)
        suyas = []
        if (situaciones := [_situacion(viejo), _situacion(nuevo)])[0] != situaciones[1]:
            suyas.append(["Situación", *situaciones])
        if viejo and nuevo:
            suyas += redactor.datos(numero, viejo.datos, _distintos(viejo.datos, nuevo.datos))
            suyas += redactor.partes(_partes_de(viejo), _distintos(_partes_de(viejo), _partes_de(nuevo)))
            sumas = [formato.dinero(tramo.suma_asegurada, poliza.moneda, codigo=False) for tramo in (viejo, nuevo)]
            if sumas[0] != sumas[1] and not any(fila[1:] == sumas for fila in suyas):
                suyas.append(["Suma asegurada del inciso", *sumas])
        filas += [[redactor.quien(numero), *fila] for fila in suyas]
    return Cuadro("Diferencias", [Columna(titulo) for titulo in ("Dónde", "Dato", "Antes", "Después")], filas)


def _situacion(tramo: Tramo | None) -> str:
    return "Sin vigor" if tramo is None else "Solo coberturas obligatorias" if tramo.solo_obligatorias else "En vigor"
