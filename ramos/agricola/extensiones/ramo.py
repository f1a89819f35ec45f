from ramos.agricola.ramo import AGRICOLA
from tarifas.contrato.registro import registrar_ramo

registrar_ramo(AGRICOLA)
