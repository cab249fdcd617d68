"""Checks a document, and keeps the results in it."""

from pathlib import Path

from ..checks.results import Results
from ..checks.verify import verify_project
from . import hooks, state
from .reading import read_document
from .tree import Document, elements


def check(document: Document) -> Results:
    """Check every member as it is now, and store each result on its object."""
    results = verify_project(read_document(document), source=Path(document.FileName).name or document.Label)
    # Members come before objects without a host, and so win a label that they share with one.
    state.store(document, {result.name: result for result in reversed(results.elements)})
    hooks.fire(hooks.results_changed, document)
    return results


def colour_by_utilisation(document: Document, on: bool = True) -> None:
    """Or, when not `on`, in their own colours. Without the GUI it takes effect when the document is next shown."""
    for member in elements(document):
        if member.ColourByUtilisation != on:
            member.ColourByUtilisation = on
