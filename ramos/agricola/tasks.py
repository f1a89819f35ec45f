"""The jobs are declared beside the services that queue them."""

from ramos.agricola.services.ciclos import endosar_sobrantes
from ramos.agricola.services.regional import abrir_siniestros, proponer_ajustes

__all__ = ["abrir_siniestros", "endosar_sobrantes", "proponer_ajustes"]
