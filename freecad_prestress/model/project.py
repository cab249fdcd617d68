"""All that one model holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .fields import Record, choice, table, text
from .member import Member
from .parameters import ANNEXES, Parameters
from .raft import Raft
from .shapes import Shape, Varying
from .solid import Mesh


@dataclass(frozen=True, kw_only=True)
class Settings(Record):
    """The `[project]` table."""

    name: str = text("Name of the project")
    annex: str = choice(ANNEXES, "National annex", "recommended")
    parameters: Parameters | None = table(Parameters, "Single values that override the annex", None)

    @property
    def values(self) -> Parameters:
        """The parameters in force. Once stated, `parameters` holds the whole set, the annex's values included."""
        return self.parameters or ANNEXES[self.annex]


@dataclass(frozen=True, kw_only=True)
class Unresolved:
    """An element of someone's model that could not be made into a member, with what is known of it."""

    name: str
    reason: str
    global_id: str = ""
    length: float | None = None
    section: Shape | Varying | Mesh | None = None
    # Its floor and what it rests on, by name; None if that is not known.
    links: tuple[str, ...] | None = None


Element = Member | Raft | Unresolved


@dataclass(frozen=True, kw_only=True)
class Project:
    """`assumptions` holds what a reader took for each element, by GlobalId. No number depends on them."""

    settings: Settings = Settings()
    elements: tuple[Element, ...] = ()
    warnings: tuple[str, ...] = ()
    assumptions: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)

    @property
    def members(self) -> tuple[Member, ...]:
        return tuple(element for element in self.elements if isinstance(element, Member))
