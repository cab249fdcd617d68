"""St Venant torsion of any section, by boundary elements on the warping function."""

from dataclasses import dataclass

import numpy as np

from ..model.solid import Array
from .section import Section

ELEMENTS = 240
MOST_ELEMENTS = 2500


@dataclass(frozen=True)
class Torsion:
    constant: float
    shear_centre: tuple[float, float]


def st_venant(section: Section) -> Torsion:
    """Solves ∇²ω = 0 with ∂ω/∂n = z ny - y nz on every ring; the shear centre is Trefftz's.

    ω is continuous and quadratic on each element. A thin open section's constant is a small difference of large
    numbers, and its ω is nearly bilinear, which such elements hold exactly.
    """
    centroid = np.array(section.centroid)
    size = max(section.width, section.depth)
    step = max(
        min(section.perimeter / ELEMENTS, 2 * section.area / section.perimeter), section.perimeter / MOST_ELEMENTS
    )
    start, end, nodes = _elements([(ring - centroid) / size for ring in section.rings], step / size)
    lengths = np.linalg.norm(end - start, axis=1)
    tangents = (end - start) / lengths[:, None]
    warping = _warping(start, tangents, lengths, nodes)

    abscissae, weights = np.polynomial.legendre.leggauss(3)
    share = (abscissae + 1) / 2
    y, z = (start[:, None] + share[:, None] * (end - start)[:, None]).transpose(2, 0, 1)
    omega = warping[nodes] @ _SHAPES @ np.vander(share, 3, increasing=True).T
    ds = lengths[:, None] * weights / 2
    ny, nz = tangents[:, 1:], -tangents[:, :1]
    flux = z * ny - y * nz
    yy, zz = section.inertia_sideways / size**4, section.inertia / size**4
    yz = (section.moments[1, 2] - section.area * centroid.prod()) / size**4
    # Green's second identity turns the area integrals of ω y and ω z into ones round the boundary.
    omega_y = ((omega * y**2 / 2 * ny - y**3 / 6 * flux) * ds).sum()
    omega_z = ((omega * z**2 / 2 * nz - z**3 / 6 * flux) * ds).sum()
    offset = np.array([yz * omega_y - yy * omega_z, zz * omega_y - yz * omega_z]) / (yy * zz - yz**2)
    centre = centroid + size * offset
    return Torsion(float(yy + zz - (omega * flux * ds).sum()) * size**4, (float(centre[0]), float(centre[1])))


# Rows: the shape functions of an element's start, middle and end, as coefficients of 1, s and s².
_SHAPES = np.array([[1.0, -3, 2], [0, 4, -4], [0, -1, 2]])


def _elements(rings: list[Array], step: float) -> tuple[Array, Array, np.ndarray]:
    """Start and end of each element, and its three node numbers: corners first, then all the middles."""
    starts, ends, following = [], [], []
    count = 0
    for ring in rings:
        points = []
        for a, b in zip(ring, np.roll(ring, -1, axis=0), strict=True):
            parts = int(np.ceil(np.linalg.norm(b - a) / step))
            points.append(a + np.arange(parts)[:, None] / parts * (b - a))
        starts.append(np.concatenate(points))
        ends.append(np.roll(starts[-1], -1, axis=0))
        following.append(count + np.roll(np.arange(len(starts[-1])), -1))
        count += len(starts[-1])
    first = np.arange(count)
    return (
        np.concatenate(starts),
        np.concatenate(ends),
        np.column_stack([first, first + count, np.concatenate(following)]),
    )


def _warping(start: Array, tangents: Array, lengths: Array, nodes: np.ndarray) -> Array:
    """ω at the nodes, by collocation with exactly integrated kernels."""
    points = np.concatenate([start, start + tangents * lengths[:, None] / 2])
    normals = np.column_stack([tangents[:, 1], -tangents[:, 0]])
    # From each node, an element runs from a to b along its tangent and lies h along its normal.
    a = (start * tangents).sum(axis=1) - points @ tangents.T
    h = (start * normals).sum(axis=1) - points @ normals.T
    h[np.abs(h) < 1e-12] = 0
    b = a + lengths
    ra, rb = a * a + h * h, b * b + h * h
    log_a, log_b = np.log(np.maximum(ra, 1e-300)), np.log(np.maximum(rb, 1e-300))
    angle = np.where(h == 0, 0, np.arctan2(h * lengths, h * h + a * b))
    # The integrals of h / r² times 1, s and s², with s from 0 to 1 along the element.
    first = h * (log_b - log_a) / 2
    powers = (
        angle,
        (first - a * angle) / lengths,
        (h * lengths + (a * a - h * h) * angle - 2 * a * first) / lengths**2,
    )
    matrix = np.zeros((len(points), len(points)))
    for column, shape in zip(nodes.T, _SHAPES, strict=True):
        matrix[:, column] += sum(coefficient * power for coefficient, power in zip(shape, powers, strict=True))
    # A constant ω has no flux, which gives the diagonal; fixing its mean makes the system regular.
    matrix[np.diag_indices_from(matrix)] -= matrix.sum(axis=1)
    log_mean = (b * log_b - a * log_a) / 2 - lengths + h * angle
    log_first = (rb * (log_b - 1) - ra * (log_a - 1)) / 4
    flux_at_start = (start * tangents).sum(axis=1)
    return np.linalg.solve(matrix + 1 / len(points), ((flux_at_start - a) * log_mean + log_first).sum(axis=1))
