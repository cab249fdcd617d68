"""The calculation report: one HTML file with no script and no outside reference, laid out for A4."""

from .document import html_report

__all__ = ["html_report"]
