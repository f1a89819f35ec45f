from ramos.beneficios.selectors import experiencia
from ramos.incendio.selectors.experiencia import filtros
from tarifas.puntos import FUENTES, FuenteDeDatos

_NOMBRE = "Pólizas pagadas y siniestros del sistema"
for _metodo, _obtener, _filtros in (
    ("beneficios-estadistica", experiencia.estadistica, filtros),
    ("suficiencia", experiencia.para_suficiencia, experiencia.filtros_con_bases),
    ("modelo-aleman", experiencia.para_el_modelo_aleman, experiencia.filtros_con_bases),
):
    FUENTES.registrar(FuenteDeDatos(_metodo, _NOMBRE, _obtener, _filtros))
FUENTES.registrar(
    FuenteDeDatos(
        "siniestros-mayores",
        _NOMBRE,
        experiencia.siniestros_pagados,
        experiencia.filtros_por_forma,
        experiencia.cartera,
    )
)
