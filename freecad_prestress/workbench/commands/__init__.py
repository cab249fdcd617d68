"""The toolbar and menu commands."""
