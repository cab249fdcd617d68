"""Readers and writers: TOML, IFC, JSON, tables and the report."""
