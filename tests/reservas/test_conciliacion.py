from datetime import date
from decimal import Decimal as D
from io import StringIO

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import transaction
from django.db.models import F

from nucleo.candados import sin_candados
from nucleo.models import Contador, Documento
from nucleo.services import documentos
from polizas.models import Partida, Poliza, Recibo, Tramo
from polizas.models.cobranza import Aplicacion, EstadoDeRecibo, Pago
from reaseguro.models import PrimaCedida
from reservas.selectors.conciliacion import PRUEBAS, fallas
from siniestros.models import Asiento, Siniestro
from tests.reservas.apoyo import cerrar

DANOS = [
    ("recibos", Recibo, {"neta": D(1), "iva": D(4233)}, "MIN-000001"),
    ("recibos", Recibo, {"iva": D(1)}, "REC-000001"),
    ("pagos", Pago, {"importe": D(1)}, "PAG-000001"),
    ("pagos", Aplicacion, {"importe": D(1)}, "REC-000001"),
    ("pagos", EstadoDeRecibo, {"saldo": D(1)}, "REC-000001"),
    ("pagos", EstadoDeRecibo, {"cesa": F("limite")}, "REC-000001"),
    ("reaseguro", PrimaCedida, {"importe": D(1)}, "MIN-000001/1"),
    ("certificados", Poliza, {"prima": D(1)}, "MIN-000001"),
    ("certificados", Tramo, {"suma_asegurada": D(1)}, "MIN-000001"),
    ("devengo", Partida, {"dia_hasta": F("dia_hasta") + 1}, "inciso 1"),
    ("devengo", Partida, {"ramo_contable": "999"}, "inciso 1"),
    ("devengo", Partida, {"propio": D(1)}, "enero de 2027"),
    ("limites", Asiento, {"pagado": D(999_999), "pagado_total": D(999_999)}, "SIN-000001"),
    ("siniestros", Siniestro, {"estado": "cerrado"}, "SIN-000001"),
    ("folios", Contador, {"ultimo": F("ultimo") + 1}, "REC-000002"),
    ("folios", Recibo, {"folio": "REC-000007"}, "REC-000001"),
]


def test_cada_prueba_nombra_el_registro_danado(equipo, negocio):
    cerrar(equipo, date(2027, 1, 1))
    assert fallas() == []
    with sin_candados():
        for prueba, modelo, cambios, nombrado in DANOS:
            with transaction.atomic():
                modelo.objects.update(**cambios)
                assert nombrado in " ".join(PRUEBAS[prueba].fallas()), (prueba, cambios)
                transaction.set_rollback(True)


def test_un_pdf_alterado_o_perdido_hace_fallar_el_comando(negocio, monkeypatch):
    monkeypatch.setattr(documentos.impresion, "a_pdf", lambda html: b"%PDF-1.7")
    ruta = documentos.imprimir(Documento.objects.get(tipo="recibo")).archivo.ruta
    call_command("conciliar", stdout=StringIO())
    default_storage.delete(ruta)
    assert fallas() == ["Recibo REC-000001: no se pudo leer su PDF del almacén."]
    default_storage.save(ruta, ContentFile(b"otro"))
    salida = StringIO()
    with pytest.raises(CommandError) as error:
        call_command("conciliar", stdout=salida)
    assert error.value.returncode == 1
    assert "REC-000001: el PDF guardado no coincide" in salida.getvalue()
