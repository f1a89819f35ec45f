"""The ramo as installed: it reads our own linked policies instead of their copy, and the insurer's calendar."""

from collections.abc import Sequence
from datetime import date

from nucleo.calendario import calendario
from nucleo.campos import Datos
from nucleo.fechas import Calendario
from ramos.beneficios.ramo import Beneficios
from ramos.beneficios.selectors import vinculos
from ramos.beneficios.selectors.siniestros import de_dano_material
from tarifas.contrato.liquidacion import Caso
from tarifas.contrato.registro import registrar_ramo
from tarifas.contrato.tarificacion import Contrato


class BeneficiosEnlazado(Beneficios):
    def vinculos_en(self, contrato: Contrato, dia: date) -> Sequence[Datos]:
        return vinculos.al_siniestro(contrato, dia)

    def calendario(self, pais: str) -> Calendario:
        return calendario(pais)

    def renovar_poliza(self, contrato: Contrato) -> Datos:
        """A link whose policy has not been renewed yet stays as it was, and holds up the issue."""
        filas = [
            (fila["propia"] and vinculos.leer(contrato, fila, contrato.inicio)) or fila
            for fila in contrato.datos["vinculos"]
        ]
        return {**contrato.datos, "vinculos": [vinculos.para_guardar(fila) for fila in filas]}

    def proponer_ajuste(self, caso: Caso) -> Datos:
        folios = de_dano_material(caso.contrato, caso.fecha).values_list("folio", flat=True)
        return {**super().proponer_ajuste(caso), "siniestro_de_danos": ", ".join(folios)}


registrar_ramo(BeneficiosEnlazado())
