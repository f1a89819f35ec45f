from tarifas.contrato.registro import registrar_ramo
from tests.ramo_minimo.ramo import RamoMinimo

registrar_ramo(RamoMinimo())
