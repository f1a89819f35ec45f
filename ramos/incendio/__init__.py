"""Fire and allied perils, at full value or at first loss."""
