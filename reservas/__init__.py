"""Reserves, the monthly close and reconciliation."""
