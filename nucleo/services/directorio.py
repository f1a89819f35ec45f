"""Finding or recording many people at once, as an upload or the API names them."""

import re
from collections.abc import Mapping, Sequence

from nucleo import identificadores
from nucleo.campos import Datos
from nucleo.errores import ErrorDeFila, FilasInvalidas
from nucleo.identificadores import RFC_GENERICOS
from nucleo.models import Pais, Persona, Usuario
from nucleo.texto import plegar

LOTE = 2000
COLUMNAS = {"identificacion": "RFC o NIT", "curp": "CURP", "cuenta_bancaria": "CLABE o cuenta bancaria"}


def limpiar_identificacion(texto: str) -> str:
    return re.sub(r"[\s.\-]", "", texto).upper()


def _tipo(datos: Datos) -> str:
    """Where a file does not say, an RFC of 12 characters is a company's."""
    de_empresa = (datos.get("pais") or Pais.MX) == Pais.MX and len(
        limpiar_identificacion(datos.get("identificacion") or "")
    ) == 12
    return datos.get("tipo") or (Persona.Tipo.MORAL if de_empresa else Persona.Tipo.FISICA).value


def fallas_de_identificadores(datos: Datos) -> dict[str, str]:
    """By field of Persona, for identifiers as they were typed."""
    fiscal, curp, cuenta = (limpiar_identificacion(datos.get(clave) or "") for clave in COLUMNAS)
    moral, mexicana = _tipo(datos) == Persona.Tipo.MORAL, (datos.get("pais") or Pais.MX) == Pais.MX
    fallas = {}
    if fiscal and mexicana:
        fallas["identificacion"] = identificadores.falla_de_rfc(fiscal, moral)
    elif fiscal:
        fallas["identificacion"] = identificadores.falla_de_nit(fiscal, moral or "-" in datos["identificacion"])
    if curp:
        fallas["curp"] = "Una persona moral no tiene CURP." if moral else identificadores.falla_de_curp(curp)
    if cuenta and mexicana:
        fallas["cuenta_bancaria"] = identificadores.falla_de_clabe(cuenta)
    return {clave: falla for clave, falla in fallas.items() if falla}


def _llave(persona: Persona) -> tuple[str, ...]:
    if persona.identificacion and persona.identificacion not in RFC_GENERICOS:
        return persona.pais, persona.identificacion
    if persona.curp:
        return ("curp", persona.curp)
    return "nombre", plegar(persona.nombre), plegar(persona.domicilio), plegar(persona.municipio)


def personas_de(
    usuario: Usuario, filas: Sequence[Datos], numeros: Sequence[int] = (), columnas: Mapping[str, str] = COLUMNAS
) -> list[Persona]:
    """One persona per row of Persona's fields, in order. The caller checks permission.

    Someone already recorded is reused and left unchanged: known by tax id, else by CURP, else by name and address.
    A bad identifier raises FilasInvalidas, with the file's own row ``numeros`` and ``columnas`` if they are given.
    """
    errores = [
        ErrorDeFila(numero, columnas[clave], falla)
        for numero, fila in zip(numeros or range(1, len(filas) + 1), filas, strict=True)
        for clave, falla in fallas_de_identificadores(fila).items()
    ]
    if errores:
        raise FilasInvalidas(errores)
    nuevas = []
    for fila in filas:
        persona = Persona(creado_por=usuario, **{campo: valor for campo, valor in fila.items() if valor is not None})
        persona.tipo = _tipo(fila)
        persona.identificacion = limpiar_identificacion(persona.identificacion)
        persona.curp = limpiar_identificacion(persona.curp)
        persona.indexar()
        nuevas.append(persona)
    conocidas: dict[tuple[str, ...], Persona] = {}
    for columna in ("identificacion", "curp", "busqueda"):
        faltan = sorted(
            {getattr(una, columna) for una in nuevas if _llave(una) not in conocidas} - RFC_GENERICOS - {""}
        )
        for inicio in range(0, len(faltan), LOTE):
            for persona in Persona.objects.filter(**{f"{columna}__in": faltan[inicio : inicio + LOTE]}).order_by("pk"):
                conocidas.setdefault(_llave(persona), persona)
                if persona.curp:
                    conocidas.setdefault(("curp", persona.curp), persona)
    personas = [conocidas.setdefault(_llave(persona), persona) for persona in nuevas]
    Persona.objects.bulk_create({id(una): una for una in personas if una.pk is None}.values(), batch_size=LOTE)
    return personas
