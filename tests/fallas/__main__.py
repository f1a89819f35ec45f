"""``python -m tests.fallas MODE [SCENARIO…]``: exits 1 if any fault loses or doubles anything."""

import os
import sys
import traceback

import django

from tests.instalacion import Instalacion

modo, *pedidos = sys.argv[1:]
if modo not in ("sqlite", "postgres"):
    sys.exit("The mode is sqlite or postgres.")
with Instalacion(modo) as instalacion:
    os.environ.clear()
    os.environ.update(instalacion.entorno)
    django.setup()
    from tests.fallas import escenarios

    try:
        negocio = escenarios.Negocio(instalacion)
        for escenario in escenarios.TODOS:
            if escenario.__name__ in pedidos or not pedidos:
                resultado = escenario(negocio)
                print(f"{modo:9}{escenario.__name__:24}{resultado} {negocio.comprobar()}", flush=True)
    except Exception:
        print((instalacion.carpeta / "registro").read_text()[-4000:], file=sys.stderr)
        traceback.print_exc()
        sys.exit(f"{modo}: FAILED")
