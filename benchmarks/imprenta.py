"""Bare WeasyPrint, with no Django: prints the pages of a JSON list and then says how many seconds they took."""

import json
import sys
import time
from pathlib import Path

from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration

if __name__ == "__main__":
    fuentes, paginas = FontConfiguration(), json.loads(Path(sys.argv[2]).read_text())
    opciones = {"stylesheets": [CSS(filename=sys.argv[1], font_config=fuentes)], "pdf_variant": "pdf/a-3b"}
    HTML(string=paginas[0]).write_pdf(font_config=fuentes, **opciones)  # loads the fonts
    inicio = time.perf_counter()
    for pagina in paginas:
        HTML(string=pagina).write_pdf(font_config=fuentes, **opciones)
    print(time.perf_counter() - inicio)
