from portal.models.escritos import Escrito
from portal.models.privacidad import AvisoDePrivacidad, Consentimiento

__all__ = ["AvisoDePrivacidad", "Consentimiento", "Escrito"]
