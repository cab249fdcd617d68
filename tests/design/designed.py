"""Members for the design tools to work on, in N and mm."""

from pathlib import Path

from freecad_prestress.model import Concrete, GenericHollowCore, Load, Member, Parameters, Rectangle, Support, Tendon

EXAMPLES = Path(__file__).parents[2] / "examples"
P = Parameters()
PRECAST = Concrete(strength_class="C50/60", cement="R", fck_transfer=35)


def beam(length, supports=(), g=12, q=15, **more):
    """400 × 900, which weighs 9 kN/m."""
    fields = {
        "name": "B",
        "length": length,
        "supports": tuple(at if isinstance(at, Support) else Support(at=at) for at in supports),
        "section": Rectangle(width=400, depth=900),
        "concrete": Concrete(strength_class="C40/50"),
        "laterally_restrained": True,
        "loads": (Load(action="permanent", line=(g,)), Load(action="imposed", category="B", line=(q,))),
    }
    return Member(**fields | more)


def precast(length, g, q, **more):
    return beam(length, (100, length - 100), g, q, **{"concrete": PRECAST, "transfer_age": 1} | more)


def plank(length, g=1.8, q=3.6, **more):
    return precast(length, g, q, section=GenericHollowCore(depth=265), **more)


def smooth_tendon(path, **more):
    """Without friction or draw-in."""
    fields = {"system": "unbonded", "area": 1000, "stress": 1300, "friction": 0, "draw_in": 0}
    return Tendon(path=path, **fields | more)
