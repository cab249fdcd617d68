"""Where a topping is drawn, in IFC and in the report."""

import numpy as np

from ..analysis.layout import top_face
from ..geometry.section import Section
from ..model import Topping
from ..model.solid import Array


def topping_outline(section: Section, topping: Topping) -> Array:
    """A rectangle centred on the top face, as the analysis takes it."""
    top, face = section.bounds[3], top_face(section)
    middle, half = (face.min() + face.max()) / 2, (topping.width or np.ptp(face)) / 2
    left, right, finished = middle - half, middle + half, top + topping.thickness
    return np.array([(left, top), (right, top), (right, finished), (left, finished)])
