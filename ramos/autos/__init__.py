"""Motor insurance: cars, trucks and fleets."""
