"""Motor rate-making studies."""
