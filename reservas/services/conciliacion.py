"""A reconciliation as a job, with one part for each check."""

from nucleo.models import Trabajo, Usuario
from nucleo.permisos import exigir
from nucleo.services.trabajos import encolar, tarea
from nucleo.services.transacciones import servicio
from reservas.models import Conciliacion
from reservas.permisos import CONCILIAR
from reservas.selectors.conciliacion import PRUEBAS


@servicio
def conciliar(usuario: Usuario, padre: Trabajo | None = None) -> Conciliacion:
    exigir(usuario, CONCILIAR)
    conciliacion = Conciliacion.objects.create(creado_por=usuario)
    url = conciliacion.get_absolute_url()
    encolar(_repartir, usuario, "Conciliación", {"id_": conciliacion.pk}, objeto=conciliacion, url=url, padre=padre)
    return conciliacion


@tarea("reservas.conciliar", atomica=True)
def _repartir(trabajo: Trabajo, id_: int) -> None:
    for clave, prueba in PRUEBAS.items():
        encolar(_probar, trabajo.usuario, prueba.nombre, {"clave": clave}, padre=trabajo)
    encolar(_reunir, trabajo.usuario, "Resultado de la conciliación", {"id_": id_}, padre=trabajo, etapa=1)


@tarea("reservas.probar")
def _probar(trabajo: Trabajo, clave: str) -> list[str]:
    return list(PRUEBAS[clave].fallas())


@tarea("reservas.reunir_pruebas", atomica=True)
def _reunir(trabajo: Trabajo, id_: int) -> None:
    pruebas = Trabajo.objects.filter(padre=trabajo.padre_id, etapa=0)
    fallas = {prueba.argumentos["clave"]: prueba.resultado for prueba in pruebas}
    Conciliacion.objects.filter(pk=id_, fallas__isnull=True).update(fallas=fallas)
