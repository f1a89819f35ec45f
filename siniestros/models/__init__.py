from siniestros.models.inspecciones import Acta, Fotografia, ImagenDeCampo, Inspeccion
from siniestros.models.libro import INGRESOS, Afectacion, Asiento, Clase, Recuperacion, Reinstalacion
from siniestros.models.liquidacion import Ajuste, Aplicacion, Finiquito, OrdenDePago
from siniestros.models.siniestro import IMPROCEDENTES, TERMINADOS, AvisoProvisional, Carta, Estado, Evento, Siniestro

__all__ = [
    "IMPROCEDENTES",
    "INGRESOS",
    "TERMINADOS",
    "Acta",
    "Afectacion",
    "Ajuste",
    "Aplicacion",
    "Asiento",
    "AvisoProvisional",
    "Carta",
    "Clase",
    "Estado",
    "Evento",
    "Finiquito",
    "Fotografia",
    "ImagenDeCampo",
    "Inspeccion",
    "OrdenDePago",
    "Recuperacion",
    "Reinstalacion",
    "Siniestro",
]
