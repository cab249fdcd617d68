"""Where a topping is drawn, in IFC and in the report."""

import numpy as np

from ..geometry.section import Section
from ..model import Topping
from ..model.solid import Array


def topping_outline(section: Section, topping: Topping) -> Array:
    """A rectangle centred on the top face."""
    y, z = np.concatenate(section.outlines).T
    top, face = z.max(), y[z > z.max() - 1]
    middle, half = (face.min() + face.max()) / 2, (topping.width or np.ptp(face) or np.ptp(y)) / 2
    left, right, finished = middle - half, middle + half, top + topping.thickness
    return np.array([(left, top), (right, top), (right, finished), (left, finished)])
