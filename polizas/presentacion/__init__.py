"""Policies as tables and labelled values, shared by pages, PDFs and workbooks."""
