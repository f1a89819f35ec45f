import re
import time
from datetime import date
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from nucleo import formato
from nucleo.errores import ErrorDeNegocio, SinPermiso
from nucleo.models import Trabajo, Usuario
from nucleo.selectors.trabajos import trabajos_de
from nucleo.services.ejecucion import ejecutar_ahora
from reservas.models import Valuacion
from reservas.selectors.informes import cifras_clave, repite_al_aprobado
from reservas.services.valuaciones import aprobar_cierre, correr_cierre


def _mes(texto: str) -> date:
    if not (partes := re.fullmatch(r"((?:19|20|21)\d\d)-(0[1-9]|1[0-2])", texto)):
        raise CommandError(f"«{texto}» no es un mes. Escríbalo como AAAA-MM, por ejemplo 2026-11.")
    return date(int(partes[1]), int(partes[2]), 1)


def _calcular(mes: date) -> Valuacion:
    cierre = correr_cierre(Usuario.objects.sistema(), mes)
    trabajo = trabajos_de(cierre).get()
    while ejecutar_ahora(trabajo).activo:  # workers may have taken some parts
        time.sleep(0.2)
    if trabajo.estado == Trabajo.Estado.FALLIDO:
        raise CommandError(trabajo.error)
    return Valuacion.objects.get(pk=cierre.pk)


class Command(BaseCommand):
    help = "Corre el cierre de un mes. Si ya está aprobado, lo repite y comprueba que da las mismas cifras."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("mes", metavar="AAAA-MM")
        parser.add_argument("--aprobar", metavar="CORREO", help="lo aprueba a nombre de ese usuario")

    def handle(self, *args: Any, mes: str, aprobar: str | None, **opciones: Any) -> None:
        quien = Usuario.objects.filter(email__iexact=aprobar).first() if aprobar else None
        if aprobar and quien is None:
            raise CommandError(f"No hay un usuario con el correo {aprobar}.")
        try:
            cierre = _calcular(_mes(mes))
            self._informar(cierre)
            if cierre.estado == Valuacion.Estado.REPETICION:
                if not repite_al_aprobado(cierre):
                    raise CommandError("La repetición no da las cifras del cierre aprobado.")
                self.stdout.write("El mes ya estaba cerrado, y la repetición da las mismas cifras.")
            elif quien:
                aprobar_cierre(quien, cierre)
                self.stdout.write("El cierre quedó aprobado.")
            else:
                self.stdout.write("Falta aprobarlo, en Reservas → Cierres o con --aprobar.")
        except (ErrorDeNegocio, SinPermiso) as error:
            raise CommandError(str(error)) from error

    def _informar(self, cierre: Valuacion) -> None:
        self.stdout.write(str(cierre))
        for moneda in cierre.monedas:
            self.stdout.write(moneda)
            for cifra in cifras_clave(cierre, moneda):
                self.stdout.write(f"  {cifra.etiqueta:<36}{formato.cifra(cifra.valor, cifra.unidad, moneda):>24}")
        for aviso in cierre.avisos:
            self.stdout.write(f"Aviso: {aviso}")
        if cierre.conciliacion and cierre.conciliacion.diferencias:
            raise CommandError("La conciliación encontró diferencias; «amparo conciliar» las nombra.")
