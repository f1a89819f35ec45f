"""Motor rating, settlement and rate-making arithmetic."""
