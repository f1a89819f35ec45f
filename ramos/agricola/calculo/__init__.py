"""Crop arithmetic, free of Django."""
