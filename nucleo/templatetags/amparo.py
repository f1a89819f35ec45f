"""Filters and components that every template has, with no ``{% load %}``."""

from django import template

from nucleo.web.plantillas import cifras, componentes, formularios, informes, marco

register = template.Library()
for _modulo in (cifras, componentes, formularios, informes, marco):
    register.tags.update(_modulo.register.tags)
    register.filters.update(_modulo.register.filters)
