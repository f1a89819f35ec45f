from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from amparo import instalacion
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.services.invitaciones import DIAS_DE_VIGENCIA, invitar
from nucleo.services.transacciones import transaccion
from nucleo.services.usuarios import quitar_segundo_factor


class Command(BaseCommand):
    help = "Devuelve el acceso a quien perdió su contraseña o su segundo factor. Queda en la bitácora."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("correo", help="el de la cuenta")
        parser.add_argument("--segundo-factor", action="store_true", help="quita su autenticador y sus códigos")
        parser.add_argument("--contrasena", action="store_true", help="da un enlace para elegir otra contraseña")

    def handle(self, *args: Any, correo: str, segundo_factor: bool, contrasena: bool, **_: Any) -> None:
        if not (segundo_factor or contrasena):
            raise CommandError("Indique qué restablecer: --segundo-factor, --contrasena o ambos.")
        instalacion.exigir_iniciada()
        sistema = Usuario.objects.sistema()
        cuenta = Usuario.objects.filter(email__iexact=correo.strip()).exclude(pk=sistema.pk).first()
        if cuenta is None:
            raise CommandError(f"No hay una cuenta con el correo {correo}.")
        hecho = []
        try:
            with transaccion():
                if segundo_factor:
                    quitar_segundo_factor(sistema, cuenta)
                    hecho.append(f"Se quitó el segundo factor de {cuenta.email}. Podrá activar otro al entrar.")
                if contrasena:
                    enlace = f"{settings.AMPARO_URL}{invitar(sistema, cuenta).ruta}"
                    hecho.append(f"Enlace para elegir contraseña; sirve una vez, por {DIAS_DE_VIGENCIA} días: {enlace}")
        except ErrorDeNegocio as error:
            raise CommandError(str(error)) from error
        self.stdout.write("\n".join(hecho))
