"""Incisos from a file: for a solicitud, and as the altas, changes or bajas of an endoso."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction

from nucleo.campos import Campo, Datos, Esquema, Tipo, de_json
from nucleo.errores import ErrorDeFila, ErrorDeNegocio, FilasInvalidas
from nucleo.formato import Unidad
from nucleo.importaciones import Carga, Importado, TipoDeImportacion, registrar_importacion
from nucleo.informe import Cifra
from nucleo.models import Persona, Usuario
from nucleo.selectors.personas import personas_visibles
from nucleo.services.directorio import fallas_de_identificadores, limpiar_identificacion, personas_de
from nucleo.texto import como_clave, plegar
from polizas.entradas import IncisoPropuesto, IncisosInvalidos
from polizas.forms.movimientos import condiciones_de_baja, dia_propuesto
from polizas.models import Borrador, Identificador, Poliza, Solicitud, Tramo
from polizas.models.terminos import Terminos
from polizas.permisos import CAPTURAR
from polizas.presentacion.cambios import cambios_previstos
from polizas.selectors.polizas import borradores_visibles, polizas_visibles, solicitudes_visibles
from polizas.services import borradores, endosos, propuestas, solicitudes

_OPCIONAL: dict[str, Any] = {"requerido": False}
DEL_ASEGURADO = {
    "nombre": Campo("asegurado_nombre", "Asegurado", alias=("nombre", "productor", "socio"), **_OPCIONAL),
    "identificacion": Campo("asegurado_identificacion", "RFC o NIT", alias=("rfc", "nit"), **_OPCIONAL),
    "curp": Campo("asegurado_curp", "CURP", **_OPCIONAL),
    "domicilio": Campo("asegurado_domicilio", "Domicilio del asegurado", **_OPCIONAL),
    "municipio": Campo("asegurado_municipio", "Municipio del asegurado", **_OPCIONAL),
    "telefono": Campo("asegurado_telefono", "Teléfono", **_OPCIONAL),
    "correo": Campo("asegurado_correo", "Correo", alias=("correo electrónico", "email"), **_OPCIONAL),
}
NUMERO = Campo("numero_de_inciso", "Inciso", Tipo.ENTERO, positivo=True, maximo=999_999)
IDENTIFICADOR = Campo(
    "identificador", "Placa o serie", alias=("serie", "número de serie", "placa", "placas", "niv", "vin"), **_OPCIONAL
)


def _del_riesgo(terminos: Terminos) -> list[Campo]:
    esquema = terminos.ramo.campos_inciso(terminos.tarifa, terminos.contrato().datos)
    return [campo for campo in esquema if not campo.calculado]


def _con_asegurado(terminos: Terminos) -> Esquema:
    """A header that the ramo uses is never taken for the insured's."""
    propios = _del_riesgo(terminos)
    usados = {como_clave(nombre) for campo in propios for nombre in (campo.clave, campo.etiqueta, *campo.alias)}
    de_persona = [
        replace(
            campo,
            etiqueta=campo.etiqueta + (" (asegurado)" if como_clave(campo.etiqueta) in usados else ""),
            alias=[alias for alias in campo.alias if como_clave(alias) not in usados],
        )
        for campo in DEL_ASEGURADO.values()
    ]
    return [de_persona[0], *propios, *de_persona[1:]]


def _fallas_del_asegurado(datos: Datos, pais: str) -> Iterator[tuple[str, str]]:
    if not datos["nombre"]:
        yield "nombre", "Falta el nombre del asegurado, y la fila trae otros datos suyos."
    yield from (fallas := fallas_de_identificadores({**datos, "pais": pais})).items()
    for clave, valor in datos.items():
        texto = limpiar_identificacion(valor) if clave in ("identificacion", "curp") else valor
        if clave not in fallas and len(texto) > (largo := Persona._meta.get_field(clave).max_length):  # type: ignore[union-attr,operator]
            yield clave, f"Admite hasta {largo} caracteres."
    try:
        if datos["correo"]:
            validate_email(datos["correo"])
    except ValidationError:
        yield "correo", f"«{datos['correo']}» no es un correo electrónico."


def _exigir_que_sean_ellos(carga: Carga, personales: Mapping[int, Datos], asegurados: dict[int, Persona]) -> None:
    """A mistyped identifier must not insure a stranger, nor show an agent someone else's client."""
    usuario, errores = carga.usuario, []
    visibles = None if usuario.es_personal else set(personas_visibles(usuario).values_list("pk", flat=True))
    for indice, persona in asegurados.items():
        nombre = personales[indice]["nombre"]
        if visibles is not None and persona.pk not in visibles:
            mensaje = "Ya hay una persona con esos datos que no es cliente suyo. Pida a la aseguradora que la agregue."
        elif nombre != persona.nombre and set(plegar(nombre).split()).isdisjoint(plegar(persona.nombre).split()):
            mensaje = f"Ese RFC, NIT o CURP es de «{persona}», no de «{nombre}»."
        else:
            continue
        errores.append(ErrorDeFila(carga.numeros[indice], DEL_ASEGURADO["nombre"].etiqueta, mensaje))
    if errores:
        raise FilasInvalidas(errores)


def _propuestos(carga: Carga, terminos: Terminos) -> list[IncisoPropuesto]:
    personales = {
        indice: datos
        for indice, fila in enumerate(carga.filas)
        if any((datos := {clave: fila[campo.clave] for clave, campo in DEL_ASEGURADO.items()}).values())
    }
    errores = [
        ErrorDeFila(carga.numeros[indice], DEL_ASEGURADO[clave].etiqueta, mensaje)
        for indice, datos in personales.items()
        for clave, mensaje in _fallas_del_asegurado(datos, terminos.pais)
    ]
    if errores:
        raise FilasInvalidas(errores)
    personas = personas_de(carga.usuario, [datos | {"pais": terminos.pais} for datos in personales.values()])
    asegurados, claves = dict(zip(personales, personas, strict=True)), [campo.clave for campo in _del_riesgo(terminos)]
    _exigir_que_sean_ellos(carga, personales, asegurados)
    return [
        IncisoPropuesto({clave: fila[clave] for clave in claves}, asegurados.get(indice))
        for indice, fila in enumerate(carga.filas)
    ]


@contextmanager
def _errores_por_fila(carga: Carga, terminos: Terminos, numeros: Iterable[int]) -> Iterator[None]:
    """``numeros`` has the inciso that each row stands for."""
    try:
        yield
    except IncisosInvalidos as error:
        filas = dict(zip(numeros, carga.numeros, strict=False))
        if not error.por_inciso.keys() <= filas.keys():
            raise
        etiquetas = {campo.clave: campo.etiqueta for campo in _del_riesgo(terminos)}
        raise FilasInvalidas(
            [
                ErrorDeFila(filas[numero], etiquetas.get(clave.partition(".")[0], ""), mensaje)
                for numero, errores in error.por_inciso.items()
                for clave, mensaje in errores.items()
            ]
        ) from error


def _en_la_solicitud(carga: Carga, guardar: bool) -> Importado:
    solicitud: Solicitud = carga.destino
    propuesta = solicitudes.propuesta_de(solicitud)
    conservados = list(propuesta.incisos) if carga.opciones.get("conservar") else []
    primero = max((uno.numero or 0 for uno in conservados), default=0) + 1
    if solicitud.renueva:
        primero = max(primero, endosos.primer_numero_libre(solicitud.renueva, {}))
    with _errores_por_fila(carga, solicitud, range(primero, primero + len(carga.filas))):
        nuevos = [replace(uno, numero=numero) for numero, uno in enumerate(_propuestos(carga, solicitud), primero)]
        propuesta = replace(propuesta, incisos=[*conservados, *nuevos])
        recibir = bool(carga.opciones.get("presentar"))
        if guardar:
            solicitud = solicitudes.modificar(carga.usuario, solicitud, propuesta, recibir=recibir)
        else:
            cotizado = propuestas.calcular(carga.usuario, propuesta)
            if (recibir or solicitud.recibida) and cotizado.efecto.faltantes:
                raise IncisosInvalidos(cotizado.efecto.faltantes)
            solicitud = cotizado.solicitud
    cifras = [
        Cifra(solicitud.ramo.incisos.capitalize(), len(propuesta.incisos), Unidad.ENTERO),
        Cifra("Suma asegurada", solicitud.suma_asegurada),
        Cifra("Prima neta", solicitud.prima),
    ]
    mensaje = f"Se cargaron {len(nuevos):,} {solicitud.ramo.incisos}."
    return Importado(
        mensaje, carga.destino.get_absolute_url(), cifras, avisos=solicitud.avisos, moneda=solicitud.moneda
    )


def _revisar_solicitud(carga: Carga) -> Importado:
    """Rating needs the people recorded, so they are, and then are not."""
    with transaction.atomic():
        importado = _en_la_solicitud(carga, guardar=False)
        transaction.set_rollback(True)
    return importado


def _opciones_de_solicitud(solicitud: Solicitud) -> Esquema:
    opciones = []
    if solicitud.incisos.exists():
        ayuda = "Si no, los del archivo los reemplazan."
        opciones.append(
            Campo("conservar", "Conservar los incisos que ya tiene", Tipo.BOOLEANO, defecto=True, ayuda=ayuda)
        )
    if solicitud.contratante and not solicitud.recibida:
        opciones.append(Campo("presentar", "Presentarla ya como solicitud", Tipo.BOOLEANO))
    return opciones


def _por_token(registros: Any, token: str) -> Any:
    try:
        return registros.get(token=token)
    except ValidationError:
        raise KeyError(token) from None


_AYUDA_DEL_ASEGURADO = "Si una fila trae su propio asegurado, se le registra (o se le reconoce por su RFC, NIT o CURP)."
INCISOS = registrar_importacion(
    TipoDeImportacion(
        "incisos",
        lambda solicitud: f"Cargar {solicitud.ramo.incisos} en {solicitud.folio}",
        CAPTURAR,
        _con_asegurado,
        aplicar=lambda carga: _en_la_solicitud(carga, guardar=True),
        revisar=_revisar_solicitud,
        destino=lambda usuario, token: _por_token(solicitudes_visibles(usuario), token),
        opciones=_opciones_de_solicitud,
        ayuda=f"Una fila por inciso. {_AYUDA_DEL_ASEGURADO}",
        volver=lambda solicitud: solicitud.get_absolute_url(),
    )
)


@dataclass(frozen=True)
class Endosable:
    """A policy, and the open draft to add to, if any."""

    poliza: Poliza
    borrador: Borrador | None = None

    def __str__(self) -> str:
        return str(self.borrador or self.poliza)


def _endosable(usuario: Usuario, token: str) -> Endosable:
    try:
        borrador = _por_token(borradores_visibles(usuario), token)
    except Borrador.DoesNotExist:
        return Endosable(_por_token(polizas_visibles(usuario), token))
    return Endosable(borrador.poliza, borrador)


def _del_endoso(destino: Endosable) -> list[Campo]:
    fecha = Campo("efecto", "Con efecto desde", Tipo.FECHA, defecto=dia_propuesto(destino.poliza))
    return [] if destino.borrador else [fecha, Campo("motivo", "Motivo")]


def _endosar(carga: Carga, numeros: Iterable[int], **cambios: Any) -> Importado:
    destino: Endosable = carga.destino
    with _errores_por_fila(carga, destino.poliza, numeros):
        if destino.borrador:
            borrador = endosos.agregar(carga.usuario, destino.borrador, **cambios)
        else:
            efecto, motivo = carga.opciones["efecto"], carga.opciones["motivo"]
            borrador = endosos.preparar_endoso(carga.usuario, destino.poliza, efecto, motivo, **cambios)
    if not any(borrador.contenido.values()):
        raise ErrorDeNegocio("El archivo no cambia nada de lo que la póliza tiene en esa fecha.")
    prevision = borradores.prever(carga.usuario, borrador)
    cifras = [Cifra("Prima neta del endoso", prevision.efecto.prima)]
    mensaje = "El endoso quedó en borrador. Revise sus efectos antes de emitirlo."
    cuadros, avisos = [cambios_previstos(prevision.efecto, 20)], [*prevision.previsto.vetos, *prevision.previsto.avisos]
    return Importado(mensaje, borrador.get_absolute_url(), cifras, cuadros, avisos, destino.poliza.moneda)


def _altas(carga: Carga) -> Importado:
    poliza, borrador = carga.destino.poliza, carga.destino.borrador
    primero = endosos.primer_numero_libre(poliza, borrador.contenido if borrador else {})
    return _endosar(carga, range(primero, primero + len(carga.filas)), altas=_propuestos(carga, poliza))


def _cambios(carga: Carga) -> Importado:
    incisos = {fila[NUMERO.clave]: {c: v for c, v in fila.items() if c != NUMERO.clave} for fila in carga.filas}
    return _endosar(carga, incisos, incisos=incisos)


def _vigentes(poliza: Poliza) -> Any:
    return Tramo.objects.filter(poliza=poliza, hasta=poliza.fin, solo_obligatorias=False).actuales()


def _como_estan(destino: Endosable) -> Iterator[Datos]:
    esquema = _del_riesgo(destino.poliza)
    for numero, datos in _vigentes(destino.poliza).order_by("inciso__numero").values_list("inciso__numero", "datos"):
        yield {NUMERO.clave: numero, **de_json(esquema, datos)}


def _bajas(carga: Carga) -> Importado:
    por_identificador: dict[str, set[int]] = defaultdict(set)
    for numero, textos in _vigentes(carga.destino.poliza).values_list("inciso__numero", "identificadores"):
        for texto in textos:
            por_identificador[Identificador.normalizar(texto)].add(numero)
    numeros: list[int] = []
    errores = []
    for fila, renglon in zip(carga.filas, carga.numeros, strict=True):
        numero, texto = fila[NUMERO.clave], fila[IDENTIFICADOR.clave]
        candidatos = por_identificador[Identificador.normalizar(texto)] if texto else {numero} - {None}
        candidatos = candidatos & {numero} if numero else candidatos
        if len(candidatos) == 1:
            numeros += candidatos
        elif texto:
            cuantos = "a varios incisos" if candidatos else "a ese inciso" if numero else "a ningún inciso en vigor"
            mensaje = f"«{texto}» {'' if candidatos else 'no '}corresponde {cuantos}."
            errores.append(ErrorDeFila(renglon, IDENTIFICADOR.etiqueta, mensaje))
        else:
            errores.append(ErrorDeFila(renglon, NUMERO.etiqueta, "Falta el número de inciso, la placa o la serie."))
    if errores:
        raise FilasInvalidas(errores)
    condiciones = {campo.clave: carga.opciones[campo.clave] for campo in condiciones_de_baja(carga.destino.poliza)}
    return _endosar(carga, numeros, bajas=numeros, **condiciones)


def _de_endoso(
    clave: str, nombre: str, esquema: Any, aplicar: Callable[[Carga], Importado], **resto: Any
) -> TipoDeImportacion:
    opciones: dict[str, Any] = {
        "opciones": _del_endoso,
        "volver": lambda uno: (uno.borrador or uno.poliza).get_absolute_url(),
    } | resto
    return registrar_importacion(
        TipoDeImportacion(
            clave,
            lambda uno: f"{nombre} de la póliza {uno.poliza.numero}",
            CAPTURAR,
            esquema,
            aplicar,
            destino=_endosable,
            **opciones,
        )
    )


POR_ARCHIVO = {
    "archivo_altas": _de_endoso(
        "altas",
        "Altas de incisos",
        lambda destino: _con_asegurado(destino.poliza),
        _altas,
        ayuda=f"Una fila por inciso nuevo. {_AYUDA_DEL_ASEGURADO}",
    ),
    "archivo_cambios": _de_endoso(
        "cambios-de-incisos",
        "Cambios a los incisos",
        lambda destino: [NUMERO, *_del_riesgo(destino.poliza)],
        _cambios,
        llave=(NUMERO.clave,),
        ejemplo=_como_estan,
        ayuda="La plantilla trae los incisos como están. Corrija lo que cambia y conserve todas las columnas: "
        "un dato que falte se borra o vuelve a su valor inicial.",
    ),
    "archivo_bajas": _de_endoso(
        "bajas",
        "Bajas de incisos",
        [replace(NUMERO, requerido=False), IDENTIFICADOR],
        _bajas,
        opciones=lambda destino: [*_del_endoso(destino), *condiciones_de_baja(destino.poliza)],
        ayuda="Una fila por inciso, con su número o con su placa o serie.",
    ),
}
