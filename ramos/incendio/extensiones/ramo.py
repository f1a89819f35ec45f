from ramos.incendio.ramo import INCENDIO
from tarifas.contrato.registro import registrar_ramo

registrar_ramo(INCENDIO)
