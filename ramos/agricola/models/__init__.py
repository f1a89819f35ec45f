from ramos.agricola.models.avisos import AvisoDeCultivo
from ramos.agricola.models.comite import MiembroDelComite, VisitaDeControl, Voto
from ramos.agricola.models.cumulos import EscenarioDePerdida, LimiteDeCumulo, Suspension
from ramos.agricola.models.regional import FincaAfectada, PerdidaRegional
from ramos.agricola.models.sobrante import CierreDeCiclo, EndosoDeSobrante, Sobrante, UsoDeBonificacion

__all__ = [
    "AvisoDeCultivo",
    "CierreDeCiclo",
    "EndosoDeSobrante",
    "EscenarioDePerdida",
    "FincaAfectada",
    "LimiteDeCumulo",
    "MiembroDelComite",
    "PerdidaRegional",
    "Sobrante",
    "Suspension",
    "UsoDeBonificacion",
    "VisitaDeControl",
    "Voto",
]
