"""Quotes, solicitudes, policies and their movements, recibos and payments."""
