from ramos.beneficios.ramo import Beneficios
from tarifas.contrato.registro import registrar_ramo

registrar_ramo(Beneficios())
