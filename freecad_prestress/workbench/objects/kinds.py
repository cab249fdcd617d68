"""The proxy class of each role."""

from ..tree import Document, role
from .bar import Bar
from .base import Feature
from .floor import Floor
from .load import Load
from .member import Member
from .raft import Raft
from .settings import Settings
from .stirrups import Stirrups
from .support import Support
from .tendon import Tendon
from .unread import Unread

KINDS: dict[str, type[Feature]] = {
    kind.role: kind for kind in (Member, Support, Tendon, Bar, Stirrups, Load, Raft, Floor, Settings, Unread)
}


def revive(document: Document) -> None:
    """Give their proxies back to objects that were saved by a FreeCAD without this workbench."""
    for obj in document.Objects:
        if role(obj) in KINDS and not isinstance(obj.Proxy, Feature):
            KINDS[role(obj)](obj)
            obj.touch()
