"""Backups: one ZIP with every table and every stored file, the same from SQLite and from PostgreSQL.

``manifiesto.json`` gives the format, the migrations applied and each table's fields and row count;
``tablas/<model>.jsonl`` holds a JSON array per row; ``archivos/<path>`` holds the files.
"""
