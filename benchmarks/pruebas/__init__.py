"""One module for each benchmark. Its ``medir(banco)`` yields the figures."""
