"""The calculation report: one HTML file with no outside reference, laid out for A4."""

from .document import html_pieces, html_report

__all__ = ["html_pieces", "html_report"]
