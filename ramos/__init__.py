"""Lines of business. Every folder here is found and installed at start-up."""
