"""What motor insurance adds to the rest of the system."""

from ramos.autos.ramo import AUTOS
from tarifas.contrato.registro import registrar_ramo

registrar_ramo(AUTOS)
