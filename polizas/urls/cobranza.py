from django.urls import include, path

from polizas.views.cobranza import banco, cfdi, comisiones, pagos, recibos

_rutas = [
    path("recibos/", recibos.recibos, name="recibos"),
    path("recibos/<uuid:token>/", recibos.recibo, name="recibo"),
    path("recibos/<uuid:token>/pdf/", recibos.imprimir_recibo, name="imprimir_recibo"),
    path("recibos/<uuid:token>/prorroga/", recibos.prorrogar_recibo, name="prorrogar_recibo"),
    path("recibos/<uuid:token>/pagar/", pagos.cobrar_recibo, name="cobrar_recibo"),
    path("antiguedad/", recibos.antiguedad, name="antiguedad"),
    path("polizas/", banco.polizas_por_cobrar, name="polizas_por_cobrar"),
    path("polizas/<uuid:token>/pagar/", pagos.cobrar_poliza, name="cobrar"),
    path("polizas/<uuid:token>/devolver/", pagos.devolver_saldo, name="devolver"),
    path("pagos/", pagos.pagos, name="pagos"),
    path("pagos/<uuid:token>/", pagos.pago, name="pago"),
    path("pagos/<uuid:token>/pdf/", pagos.imprimir_pago, name="imprimir_pago"),
    path("pagos/<uuid:token>/revertir/", pagos.revertir, name="revertir_pago"),
    path("saldos-a-favor/", pagos.saldos_a_favor, name="saldos_a_favor"),
    path("devoluciones/", pagos.devoluciones, name="devoluciones"),
    path("depositos/", banco.depositos, name="depositos"),
    path("depositos/<uuid:token>/", banco.deposito, name="deposito"),
    path("depositos/<uuid:token>/descartar/", banco.descartar, name="descartar_deposito"),
    path("comisiones/", comisiones.comisiones, name="comisiones"),
    path("comisiones/<uuid:token>/<slug:moneda>/", comisiones.liquidar, name="liquidar_comisiones"),
    path("detalle-de-comisiones/", comisiones.detalle, name="detalle_de_comisiones"),
    path("estados-de-cuenta/", comisiones.liquidaciones, name="liquidaciones"),
    path("estados-de-cuenta/<uuid:token>/", comisiones.liquidacion, name="liquidacion_de_agente"),
    path("cfdi/primas/", cfdi.primas, name="primas_por_timbrar"),
    path("cfdi/pagos/", cfdi.pagos, name="pagos_por_timbrar"),
    path("cfdi/<uuid:token>/cancelar/", cfdi.cancelar, name="cancelar_cfdi"),
    path("cfdi/<slug:clase>/<uuid:token>/", cfdi.cfdi, name="cfdi"),
    path("cfdi/<slug:clase>/<uuid:token>/registrar/", cfdi.registrar, name="registrar_cfdi"),
]
urlpatterns = [path("cobranza/", include(_rutas))]
