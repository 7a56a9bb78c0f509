"""Where each variable lies in a state: down the first axis of an array, with a batch's droplets along the last."""

from dataclasses import dataclass

import numpy as np

from spalding.basics.numerics import Array
from spalding.physics.interior import Shells


@dataclass(frozen=True)
class Inside:
    """The rows of the temperature, or of the mass fractions: in the state, and in the lumped state."""

    nodes: slice
    mean: slice
    surface: slice


class Layout:
    """A state is the distance, the position, the time, the size, the velocity, and then the inside of the droplet.

    The gas sees only the *lumped* state, in which each radial profile is replaced by its mean and its surface value.
    Without profiles the two are the same. The rows up to the time are only integrated; the rest drive the rates.
    """

    distance = 0

    def __init__(self, dimensions: int, components: int, thermal: Shells | None, mixing: Shells | None) -> None:
        self.position = slice(1, 1 + dimensions)
        self.time, self.size = 1 + dimensions, 2 + dimensions
        self.velocity = slice(self.size + 1, self.size + 1 + dimensions)
        self.rows = self.lumped_rows = self.first_node = self.velocity.stop
        self._weights: list[Array] = []
        self.components = components if components > 1 else 0  # that have rows
        parts = {"temperature": (1, thermal), "fractions": (self.components, mixing)}
        placed = {name: self._place(*parts[name]) for name in sorted(parts, key=lambda name: bool(parts[name][1]))}
        self.temperature, self.fractions = placed["temperature"], placed["fractions"]
        self.lumping = np.zeros((self.lumped_rows - self.first_node, self.rows - self.first_node))
        row = column = 0
        for block in self._weights:
            self.lumping[row : row + len(block), column : column + block.shape[1]] = block
            row, column = row + len(block), column + block.shape[1]
        self.has_profiles = bool(self.lumping.size)

    def _place(self, count: int, shells: Shells | None) -> Inside:
        start, lumped = self.rows, self.lumped_rows
        if shells is None:
            self.rows = self.lumped_rows = self.first_node = start + count
            return Inside(*[slice(start, self.rows)] * 3)
        self.rows, self.lumped_rows = start + count * len(shells.radii), lumped + 2 * count
        self._weights += [np.array([shells.shares, shells.radii == shells.radii[-1]])] * count
        return Inside(
            slice(start, self.rows), slice(lumped, self.lumped_rows, 2), slice(lumped + 1, self.lumped_rows, 2)
        )

    def lump(self, state: Array) -> Array:
        if not self.has_profiles:
            return state
        return np.concatenate([state[: self.first_node], self.lumping @ state[self.first_node :]])
