"""The input: frozen dataclasses that validate themselves, in N, mm, MPa, days and radians."""

from .errors import InputError
from .loads import Load, Support
from .materials import Concrete, PrestressingSteel
from .member import Member
from .parameters import ANNEXES, Parameters
from .project import Project, Settings, Unresolved
from .reinforcement import Bar, Stirrups
from .shapes import Box, HollowCore, InvertedTee, IShape, Polygon, Rectangle, Ribbed, SectionAt, Shape, Tee, Varying
from .solid import Mesh, Placement
from .stages import Stages, Topping
from .tendons import Segment, Tendon

__all__ = [
    "ANNEXES", "Bar", "Box", "Concrete", "HollowCore", "IShape", "InputError", "InvertedTee", "Load", "Member", "Mesh",
    "Parameters", "Placement", "Polygon", "PrestressingSteel", "Project", "Rectangle", "Ribbed", "SectionAt", "Segment",
    "Settings", "Shape", "Stages", "Stirrups", "Support", "Tee", "Tendon", "Topping", "Unresolved", "Varying",
]  # fmt: skip
