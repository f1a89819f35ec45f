"""Products, their versions and rate tables, studies, and the contract that a ramo fulfils."""
