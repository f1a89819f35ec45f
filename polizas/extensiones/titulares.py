"""Papers made before a change of holder carry the earlier holder's data."""

from django.db.models import Model

from nucleo.models import Documento, Usuario
from nucleo.services.documentos import CONDICIONES
from polizas.models import Inciso, Movimiento, Poliza
from polizas.selectors.titulares import es_de_su_tiempo


@CONDICIONES.registrar
def no_es_del_titular_anterior(usuario: Usuario, documento: Documento, objeto: Model) -> bool:
    if isinstance(objeto, Poliza):
        return es_de_su_tiempo(usuario, objeto.pk, documento.creado)
    if isinstance(objeto, Inciso):
        return es_de_su_tiempo(usuario, objeto.poliza_id, documento.creado, objeto.numero)
    return not isinstance(objeto, Movimiento) or es_de_su_tiempo(usuario, objeto.poliza_id, objeto.registrado)
