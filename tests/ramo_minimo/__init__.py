"""The smallest ramo that works. It proves that a ramo is one folder."""
