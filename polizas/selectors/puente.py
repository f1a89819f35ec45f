"""Billing's view of a policy."""

from types import SimpleNamespace

try:
    from polizas.selectors.cobranza import cesada_el, cuenta_de, huecos_por_impago
except ModuleNotFoundError:
    cesada_el, huecos_por_impago = (lambda _: None), (lambda _: [])
    cuenta_de = lambda _: SimpleNamespace(vencido=0)  # noqa: E731
