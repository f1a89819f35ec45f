"""Workers find the portal's tasks here."""

from portal.services import supresion, vulneraciones  # noqa: F401
