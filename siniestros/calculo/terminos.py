"""The terms that each country's law sets on a claim."""

from dataclasses import dataclass

from tarifas.contrato.liquidacion import Termino

MESES_DE_PRESCRIPCION = 24


@dataclass(frozen=True)
class Ley:
    aviso: Termino
    pago: Termino
    meses_de_prescripcion_extraordinaria: int | None  # counted from the loss, whenever it became known
    paga_todo_y_repite: bool  # with other insurance: pay the whole loss and recover from the others
    responsabilidad_por_partes_iguales: bool
    ajustador_registrado: bool
    abona_primero_la_mora: bool  # a late part payment goes to interest, then indexation, then the debt
    la_queja_suspende: bool  # prescription stops while the insurer's complaints unit has the claim


LEYES = {
    "MX": Ley(
        aviso=Termino("Aviso del siniestro", "ocurrencia", "aviso", 5, "dias", "asegurado"),
        pago=Termino("Pago de la indemnización", "documentacion", "pago", 30, "dias", "jefe_siniestros"),
        meses_de_prescripcion_extraordinaria=None,
        paga_todo_y_repite=True,
        responsabilidad_por_partes_iguales=True,
        ajustador_registrado=True,
        abona_primero_la_mora=True,
        la_queja_suspende=True,
    ),
    "CO": Ley(
        aviso=Termino("Aviso del siniestro", "ocurrencia", "aviso", 3, "dias_habiles", "asegurado"),
        pago=Termino("Pago de la indemnización", "documentacion", "pago", 1, "meses", "jefe_siniestros"),
        meses_de_prescripcion_extraordinaria=60,
        paga_todo_y_repite=False,
        responsabilidad_por_partes_iguales=False,
        ajustador_registrado=False,
        abona_primero_la_mora=False,
        la_queja_suspende=False,
    ),
}
