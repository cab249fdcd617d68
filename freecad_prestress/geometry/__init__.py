"""Sections, solids and curves, with no mechanics in them."""
