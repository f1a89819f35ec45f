"""Speed targets, each measured beside its baseline. Run ``scripts/bench``."""
