"""Arithmetic: typed inputs in, results out, no storage."""
