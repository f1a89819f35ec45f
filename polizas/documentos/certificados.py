"""The certificado individual."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import cache, partial
from typing import Any

from nucleo import reloj
from polizas.documentos.polizas import contexto_comun, tipo_de_papel, visible_entre
from polizas.models import Inciso, Partida, Poliza, Tramo
from polizas.presentacion import riesgos
from polizas.presentacion.riesgos import persona_completa
from polizas.selectors.historia import con_amparos
from polizas.selectors.polizas import incisos_visibles
from polizas.selectors.titulares import ultimo_traspaso
from polizas.selectors.vigor import cubre, poliza_en, primas_por_rubro


class Certificados:
    """What the certificados of some incisos of one policy say, read in a fixed number of queries."""

    def __init__(self, poliza: Poliza, incisos: Sequence[Inciso]) -> None:
        self._poliza, self._incisos, self._comun = poliza, incisos, contexto_comun(poliza)
        self._vista_en = cache(partial(poliza_en, poliza))
        self._primas = primas_por_rubro(Partida.objects.filter(inciso__in=incisos))
        self._ultimos: dict[int, Tramo] = {}
        self._desde: dict[int, datetime] = {}
        tramos = Tramo.objects.filter(inciso__in=incisos).actuales().order_by("desde")
        for tramo in con_amparos(tramos.select_related("asegurado", "beneficiario").prefetch_related("movimiento")):
            self._ultimos[tramo.inciso_id] = tramo
            self._desde.setdefault(tramo.inciso_id, tramo.desde)

    def claves(self) -> dict[Inciso, str]:
        """Each movement that touches an inciso, or changes the holder, makes a new one. An annulled inciso has none."""
        traspaso = ultimo_traspaso(self._poliza)
        return {
            inciso: str(max(tramo.movimiento.numero, traspaso))
            for inciso in self._incisos
            if (tramo := self._ultimos.get(inciso.pk))
        }

    def contexto(self, inciso: Inciso) -> dict[str, Any]:
        poliza, tramo, desde = self._poliza, self._ultimos[inciso.pk], self._desde[inciso.pk]
        contrato = self._vista_en(tramo.desde).contrato
        titulares = self._vista_en(tramo.hasta - timedelta(seconds=1) if poliza.ultimo else tramo.desde)
        voz, tramo.inciso = self._comun["voz"], inciso
        ficha = riesgos.ficha_de(poliza, contrato, tramo, self._primas[inciso.pk], voz["prima"], papel=True)
        return self._comun | {
            "ficha": ficha,
            "partes": [
                (voz["asegurado"], persona_completa(tramo.asegurado or titulares.asegurado)),
                ("Tomador" if poliza.pais == "CO" else "Contratante", titulares.contratante.nombre),
                ("Beneficiario preferente", persona_completa(tramo.beneficiario or titulares.beneficiario)),
            ],
            "datos": [
                *riesgos.datos_generales(poliza, contrato, papel=True, plegados=False),
                *ficha.pares[bool(tramo.asegurado) + bool(tramo.beneficiario) :],
            ],
            "vigencia": f"Del {poliza.momento(desde)} al {poliza.momento(tramo.hasta, final=True)}",
            "cambia_desde": poliza.momento(tramo.desde) if tramo.desde != desde else "",
            "anexos": poliza.ramo.anexos_del_certificado(contrato, ficha.datos),
            "fecha": poliza.dia(tramo.movimiento.registrado),
        }


CERTIFICADO = tipo_de_papel(
    "certificado",
    "Certificado individual",
    "POL-CER",
    "certificado",
    lambda inciso: Certificados(inciso.poliza, [inciso]).contexto(inciso),
    puede_ver=visible_entre(incisos_visibles),
    vigente=lambda inciso: bool(cubre(inciso, reloj.ahora())),
)
