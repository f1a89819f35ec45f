"""Reinsurance: contracts, cessions, recoveries and accounts."""
