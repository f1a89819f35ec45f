"""Workers find the bulk jobs here."""

import siniestros.services.eventos  # noqa: F401
