"""Worksheets, rating, settlement and rate-making for business interruption."""
