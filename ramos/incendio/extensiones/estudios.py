from ramos.incendio.selectors import experiencia
from tarifas.puntos import FUENTES, FuenteDeDatos

FUENTES.registrar(
    FuenteDeDatos(
        "primer-riesgo",
        "Siniestros de incendio ajustados en el sistema",
        experiencia.siniestros_con_su_valor,
        experiencia.filtros_de_siniestros,
        experiencia.valor_de_la_cartera,
    )
)
FUENTES.registrar(
    FuenteDeDatos(
        "incendio-experiencia",
        "Prima devengada y siniestros ocurridos del sistema",
        experiencia.por_subramo,
        experiencia.filtros,
    )
)
