"""The seeded book: a few cases made through the real services, then multiplied in SQL."""
