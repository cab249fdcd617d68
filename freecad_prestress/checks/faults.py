"""An exception as one line for the user."""

import traceback
from pathlib import Path

from ..model import InputError


def reason(error: Exception) -> str:
    """Bad input explains itself. Anything else is our fault, and the line says where it arose."""
    if isinstance(error, InputError):
        return str(error)
    frames = traceback.extract_tb(error.__traceback__)
    ours = [frame for frame in frames if "freecad_prestress" in Path(frame.filename).parts] or frames
    place = f" at {Path(ours[-1].filename).name}:{ours[-1].lineno}" if ours else ""
    detail = " ".join(str(error).split())[:200]
    return f"the program failed{place} ({type(error).__name__}: {detail}); please report this with the model"
