"""From the endless strip to a raft of finite length. Neither factor ever improves on the strip."""

from ...model.raft import Raft
from .load_path import PRANDTL
from .profile import Profile
from .steinbrenner import compliance

ENDLESS = 1e4  # length over width


def settlement_factor(raft: Raft) -> float:
    """Steinbrenner's mean settlement of the rectangle over that of the strip.

    It exceeds 1 on a thin layer that keeps its volume, which escapes at the ends as well as at the sides.
    """
    profile = Profile(raft.soil)
    rectangle, strip = (compliance(profile, raft.width, length).mean for length in (raft.length, ENDLESS * raft.width))
    return max(rectangle / strip, 1.0)


def collapse_factor(raft: Raft, collapse: float) -> float:
    """The rectangle's collapse pressure over the strip's.

    Prandtl's part, on the weakest soil, gains 1 + 0.2 B/L. The rest comes from squeezing, from strength that rises
    with depth or from flaps. The first two grow with the mean distance to the nearest edge, which is 1 - B/3L of
    the strip's, and the flaps' part is reduced alike.
    """
    squareness = raft.width / raft.length
    prandtl = min(PRANDTL * min(layer.su or 0.0 for layer in raft.soil) / collapse, 1.0)
    return min(prandtl * (1 + 0.2 * squareness) + (1 - prandtl) * (1 - squareness / 3), 1.0)
