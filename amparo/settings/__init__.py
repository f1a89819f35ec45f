from amparo.settings.api import *  # noqa: F403
from amparo.settings.base import *  # noqa: F403
from amparo.settings.seguridad import *  # noqa: F403
