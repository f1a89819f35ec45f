import uuid
from decimal import Decimal as D

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from nucleo.models import Documento
from polizas.models.cobranza import Cfdi, DepositoBancario, Pago
from polizas.selectors.cobranza import cuenta_de
from polizas.services.cobranza.pagos import registrar_pago
from tests.apoyo import enviar, texto_de_pdf
from tests.polizas import fabricas
from tests.polizas.cobranza.test_banco_y_cfdi import cargar, xml

LISTAS = [
    "recibos",
    "pagos",
    "depositos",
    "saldos_a_favor",
    "devoluciones",
    "antiguedad",
    "comisiones",
    "detalle_de_comisiones",
    "liquidaciones",
    "primas_por_timbrar",
    "pagos_por_timbrar",
]


def url(nombre, *args):
    return reverse(f"polizas:{nombre}", args=args)


def test_un_dia_de_cobranza(client, trimestral, cajera):
    client.force_login(cajera)
    recibo, emision = trimestral.recibos.earliest("pk"), trimestral.movimientos.get()
    assert recibo.folio in client.get("/").text
    assert "Recibo REC-000001" in client.get(reverse("nucleo:buscar"), {"q": "rec-000001"}, follow=True).text
    assert "28/02/2027" in enviar(
        client, url("prorrogar_recibo", recibo.token), ultimo_dia="28/02/2027", motivo="Convenio"
    )
    archivo = SimpleUploadedFile("cfdi.xml", xml("13108.00", uuid.uuid4()))
    assert "Timbrado" in enviar(client, url("registrar_cfdi", "prima", emision.token), xml=archivo)
    pago = {"importe": "$14,000", "fecha": "15/01/2027", "forma": "cheque", "_envio": "doble clic"}
    for _ in range(2):
        assert "Saldo a favor" in enviar(client, url("cobrar", trimestral.token), **pago)
    assert "Complemento de pago" in client.get(url("cfdi", "pago", Pago.objects.get().token)).text
    assert client.get(url("pagos_por_timbrar") + "?json").json()[0]["pago"]["monto"] == "14000.00"
    assert "$892.00" in client.get(url("saldos_a_favor")).text
    assert "DEV-000001" in enviar(client, url("devolver", trimestral.token), importe="892", forma="transferencia")
    assert "$1,160.00" in enviar(client, url("liquidar_comisiones", trimestral.agente.token, "MXN"), corte="15/01/2027")
    assert "Cancelado" in enviar(client, url("cancelar_cfdi", Cfdi.objects.get().uuid), motivo="Error")
    for tipo, importe in (
        ("comprobante_de_pago", "$14,000.00"),
        ("devolucion", "$892.00"),
        ("estado_de_agente", "$1,160.00"),
    ):
        assert importe in texto_de_pdf(Documento.objects.get(tipo=tipo))
    for nombre in LISTAS:
        assert client.get(url(nombre), {"exportar": "xlsx"}).status_code == 200


def test_depositos_en_espera_y_pago_revertido(client, trimestral, cajera):
    cargar(cajera)
    client.force_login(cajera)
    corto, ajeno, _ = DepositoBancario.objects.filter(estado="en_espera").order_by("pk")
    assert client.get(url("polizas_por_cobrar"), {"q": "ána"}).json()["opciones"][0]["valor"] == str(trimestral.token)
    enviar(client, corto.get_absolute_url(), poliza=trimestral.token, parte="contratante")
    enviar(client, url("descartar_deposito", ajeno.token), motivo="Renta")
    assert "Sin fondos" in enviar(client, url("revertir_pago", Pago.objects.earliest("pk").token), motivo="Sin fondos")
    assert cuenta_de(trimestral).por_cobrar == 3712 + 132


def test_nadie_ve_la_cuenta_de_otro(client, trimestral, equipo):
    ajena = fabricas.poliza()
    pagos = [registrar_pago(equipo["cobranza"], poliza, D(10)) for poliza in (trimestral, ajena)]
    for usuario in (equipo["agente"], equipo.dar_acceso("asegurado", trimestral.contratante)):
        client.force_login(usuario)
        for pago, estado in zip(pagos, (200, 404), strict=True):
            for pagina in (pago, pago.poliza.recibos.first()):
                assert client.get(pagina.get_absolute_url()).status_code == estado
        assert client.post(url("cobrar", trimestral.token)).status_code == 403
    client.force_login(equipo["agente"])
    assert ajena.numero not in client.get(url("recibos")).text + client.get(url("pagos")).text


def test_las_listas_no_consultan_por_renglon(client, trimestral, cajera):
    def consultas():
        with CaptureQueriesContext(connection) as hechas:
            assert {client.get(url(nombre)).status_code for nombre in LISTAS} == {200}
        return len(hechas)

    client.force_login(cajera)
    registrar_pago(cajera, trimestral, D(20000), avisar=False)
    consultas()
    antes = consultas()
    for _ in range(2):
        registrar_pago(cajera, fabricas.poliza(agente=trimestral.agente), D(20000), avisar=False)
    assert consultas() == antes
