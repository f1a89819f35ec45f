"""Crop insurance: Integral (Mexico) and Costos directos (Colombia), with its banana variant."""
