"""Finding or recording many people at once, as an upload or the API names them."""

import re
from collections.abc import Sequence

from nucleo.campos import Datos
from nucleo.identificadores import RFC_GENERICOS
from nucleo.models import Persona, Usuario
from nucleo.texto import plegar

LOTE = 2000


def limpiar_identificacion(texto: str) -> str:
    return re.sub(r"[\s.\-]", "", texto).upper()


def _llave(persona: Persona) -> tuple[str, ...]:
    if persona.identificacion and persona.identificacion not in RFC_GENERICOS:
        return persona.pais, persona.identificacion
    if persona.curp:
        return ("curp", persona.curp)
    return "nombre", plegar(persona.nombre), plegar(persona.domicilio), plegar(persona.municipio)


def personas_de(usuario: Usuario, filas: Sequence[Datos]) -> list[Persona]:
    """One persona per row of Persona's fields, in order. The caller checks permission.

    Someone already recorded is reused and left unchanged: known by tax id, else by CURP, else by name and address.
    """
    nuevas = []
    for fila in filas:
        persona = Persona(creado_por=usuario, **{campo: valor for campo, valor in fila.items() if valor is not None})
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
