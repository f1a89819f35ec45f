"""The people that a user may see."""

from collections.abc import Callable

from django.db.models import Q, QuerySet

from nucleo.identificadores import RFC_GENERICOS
from nucleo.models import Persona, Usuario
from nucleo.permisos import BUSCAR_PERSONAS, VER_PERSONAS, puede
from nucleo.puntos import Punto
from nucleo.texto import plegar

CLIENTES: Punto[Callable[[Usuario], Q]] = Punto()
"""A condition on Persona for an agent's clients, beyond those whom the agent recorded."""


def personas_visibles(usuario: Usuario) -> QuerySet[Persona]:
    """Someone erased cannot be found, picked or changed."""
    return personas_con_pagina(usuario).filter(suprimida=None)


def personas_con_pagina(usuario: Usuario) -> QuerySet[Persona]:
    """The erased too, since old policies and claims link to them."""
    todas = Persona.objects.order_by("busqueda")
    if puede(usuario, VER_PERSONAS):
        return todas
    suyas = Q(pk=usuario.persona_id) if usuario.persona_id else Q(pk__in=[])
    if puede(usuario, BUSCAR_PERSONAS):
        suyas |= Q(creado_por=usuario)
        for clientes in CLIENTES.registrados:
            suyas |= clientes(usuario)
    return todas.filter(suyas)


def con_texto(personas: QuerySet[Persona], texto: str) -> QuerySet[Persona]:
    """Every word, in any order, in the name or an identifier."""
    for palabra in plegar(texto.replace("\x00", "")[:100]).split():
        sin_signos = palabra.replace("-", "").replace(".", "")
        es_identificador = sin_signos != palabra and any(letra.isdigit() for letra in palabra)
        personas = personas.filter(busqueda__contains=sin_signos if es_identificador else palabra)
    return personas


def posibles_duplicados(persona: Persona) -> QuerySet[Persona]:
    misma = Q(curp=persona.curp) if persona.curp else Q(pk__in=[])
    if persona.identificacion and persona.identificacion not in RFC_GENERICOS:
        misma |= Q(pais=persona.pais, identificacion=persona.identificacion)
    return Persona.objects.filter(misma).exclude(pk=persona.pk).order_by("pk")
