from playwright.sync_api import expect

from nucleo import formato, reloj
from polizas.selectors.cobranza import cuenta_de
from tests.apoyo import entrar, vaciar_cola
from tests.siniestros.fabricas import poliza_en_curso


def test_del_estado_de_cuenta_del_banco_al_mes_cerrado(pagina, equipo, tmp_path):
    def pulsar(nombre):
        principal = pagina.locator("main")
        with pagina.expect_navigation():
            principal.get_by_role("button", name=nombre).or_(principal.get_by_role("link", name=nombre)).first.click()

    def esperar(texto):
        vaciar_cola()
        expect(pagina.locator("main")).to_contain_text(texto)

    poliza = poliza_en_curso(dias=70, pagada=False)
    archivo = tmp_path / "banco.csv"
    archivo.write_text(f'Fecha,Concepto,Abono\n{formato.fecha(poliza.dia(poliza.inicio))},SPEI REC-000001,"4,234.00"\n')
    entrar(pagina, equipo["cobranza"])
    pagina.goto("/cobranza/depositos/")
    pulsar("Cargar estado de cuenta")
    pagina.set_input_files("[type=file]", archivo)
    pulsar("Revisar el archivo")
    esperar("Se aplican")
    assert cuenta_de(poliza).pagado == 0
    pulsar("Confirmar e importar")
    esperar("Depósitos aplicados: 1")
    assert cuenta_de(poliza).pagado == 4234

    entrar(pagina, equipo["actuario"])
    pulsar("Correr el cierre de")
    pulsar("Correr el cierre")
    esperar("Conciliación: cuadra")
    por_correr = (poliza.dia(poliza.fin) - reloj.hoy().replace(day=1)).days
    plazo = (poliza.dia(poliza.fin) - poliza.dia(poliza.inicio)).days
    pulsar(formato.dinero(poliza.prima * por_correr / plazo))
    esperar(f"Emisión {poliza.numero}")

    entrar(pagina, equipo["administrador"])
    pulsar("Aprobar el cierre de")
    pulsar("Aprobar el cierre")
    pulsar("Aprobar el cierre")
    esperar("El mes quedó cerrado")
