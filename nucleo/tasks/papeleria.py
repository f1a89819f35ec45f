"""Workers need the tasks that print documents and send mail."""

import nucleo.services.correo
import nucleo.services.documentos  # noqa: F401
