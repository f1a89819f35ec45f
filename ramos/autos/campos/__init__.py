"""The fields of a motor product, of its risks and of its claims."""
