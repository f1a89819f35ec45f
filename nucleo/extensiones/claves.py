from nucleo.permisos import AUDITAR
from nucleo.puntos import MENU, EntradaDeMenu

MENU.registrar(EntradaDeMenu("Administración", "Claves de API", "nucleo:claves", AUDITAR, 70))
