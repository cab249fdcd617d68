"""Long work on the model alone. The GUI runs it on another thread, so it must not touch a document."""

from collections.abc import Callable
from typing import TypeVar

from . import hooks

Outcome = TypeVar("Outcome")
# Told the steps done, the steps in all, and what comes next. It raises Cancelled if the user has had enough.
Report = Callable[[int, int, str], None]


class Cancelled(Exception):
    """The user stopped the work, and nothing has been changed."""


def run(heading: str, work: Callable[[Report], Outcome]) -> Outcome:
    return hooks.runners[-1](heading, work) if hooks.runners else work(lambda done, total, text: None)
