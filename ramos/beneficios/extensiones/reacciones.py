"""Keeping a business-interruption policy and the policies it rests on in step."""

from collections.abc import Iterator
from datetime import datetime

from nucleo.formato import fecha
from nucleo.models import Usuario
from polizas import puntos
from polizas.models import Movimiento, Poliza, Solicitud
from polizas.puntos import Efecto, Previsto, Reaccion
from ramos.beneficios.selectors import vinculos
from ramos.beneficios.services import vigilancia
from siniestros.models import Siniestro
from siniestros.puntos import impedimentos

_RAMOS = ("incendio", "beneficios")


@puntos.requisitos.registrar
def _seguro_de_danos(solicitud: Solicitud) -> Iterator[str]:
    if solicitud.ramo.clave == "beneficios" and solicitud.contratante_id:
        contrato = solicitud.contrato()
        yield from vinculos.discrepancias(contrato, contrato.inicio, {solicitud.contratante_id, solicitud.asegurado_id})


@puntos.al_agravarse.registrar
def _agravacion_callada(usuario: Usuario, poliza: Poliza, conocida: datetime, avisada: datetime, detalle: str) -> None:
    propia = [poliza] if poliza.ramo.clave == "beneficios" else []
    for una in (*propia, *vinculos.dependientes_de(poliza).filter(cancelada=None)):
        vigilancia.senalar_agravacion(usuario, una, conocida, avisada, detalle)


@impedimentos.registrar
def _causas_por_decidir(siniestro: Siniestro) -> Iterator[str]:
    if siniestro.poliza.ramo.clave == "beneficios":
        for causal in vigilancia.causales_que_liberan(siniestro.poliza, siniestro.dia):
            yield (
                f"Desde el {fecha(causal.desde)} la póliza tiene una causa que libera a la compañía: «{causal}». "
                "Rechace el siniestro, o pida a suscripción que la dé por subsanada o la descarte."
            )


def _atane(efecto: Efecto) -> bool:
    return efecto.poliza.ramo.clave in _RAMOS and efecto.movimiento.tipo != Movimiento.Tipo.CARGO


class Requisito(Reaccion):
    def prever(self, efecto: Efecto) -> Previsto | None:
        poliza = efecto.poliza
        if not _atane(efecto) or efecto.movimiento.tipo == Movimiento.Tipo.EMISION:
            return None
        dia, avisos, vetos = poliza.dia(efecto.movimiento.efecto), [], list[str]()
        for otra in vinculos.dependientes_de(poliza):
            revision = vigilancia.dia_de_revision(otra, dia)
            if fallas := vigilancia.fallas_en(otra, revision, efecto):
                avisos.append(
                    f"La póliza {otra.numero} se apoya en esta y tendría una causa de rescisión desde el "
                    f"{fecha(revision)}. {' '.join(fallas)}"
                )
        for peticion in efecto.peticiones:
            if poliza.ramo.clave == "beneficios" and peticion.inciso is None and "vinculos" in peticion.datos:
                contrato = poliza.contrato({**poliza.datos, **peticion.datos})
                vetos += vinculos.discrepancias(
                    contrato, poliza.dia(peticion.efecto), {poliza.contratante_id, poliza.asegurado_id}
                )
        return Previsto(avisos=avisos, vetos=vetos)

    def aplicar(self, efecto: Efecto) -> None:
        if not _atane(efecto):
            return
        poliza, dia = efecto.poliza, efecto.poliza.dia(efecto.movimiento.efecto)
        afectadas = (
            list(vinculos.dependientes_de(poliza).filter(cancelada=None))
            if efecto.movimiento.numero or poliza.anterior_id
            else []
        )
        if poliza.ramo.clave == "beneficios" and poliza.cancelada:
            vigilancia.dar_por_cancelada(efecto.usuario, poliza)
        elif poliza.ramo.clave == "beneficios":
            filas = [
                fila
                for datos in (poliza.datos, *(p.datos for p in efecto.peticiones))
                for fila in datos.get("vinculos", ())
            ]
            vigilancia.vincular(poliza, {fila["numero"] for fila in filas if fila["propia"]})
            vigilancia.programar_obligaciones(poliza)
            if efecto.solicitud is None or poliza.importada:  # a solicitud has just been checked
                afectadas.append(poliza)
        for una in afectadas:
            vigilancia.revisar_requisito(efecto.usuario, una, dia)
            vigilancia.revisar_cuota(una, dia)


puntos.reacciones.registrar(Requisito())
