"""The path that the batch engine leaves of many droplets."""

from collections.abc import Callable

import numpy as np

from spalding.basics.numerics import Array, Real
from spalding.solve import rosenbrock
from spalding.solve.system import Lumped

UNFINISHED = -1  # in place of a reason's code


class Steps:
    """Every droplet's steps, in lumped states. In each round, every droplet that is still going tries one."""

    def __init__(self, start: Array) -> None:
        self.reason = np.full(start.shape[1], UNFINISHED)
        self._reached = [start]
        self._rounds: list[tuple[Array, Array, Array]] = []

    def add(self, droplets: Array, cubic: Array, used: Array, reached: Array) -> None:
        """A round: the droplets in it, their steps, the fraction of each that was used (if any), and where it led."""
        self._rounds.append((droplets, cubic, used))
        everyone, moved = self._reached[-1].copy(), used > 0
        everyone[:, droplets[moved]] = reached[:, moved]
        self._reached.append(everyone)

    def close(self, end: Callable[[Array], Array]) -> None:
        """`end` gives the very last states from the last that were reached."""
        self.points = np.stack([*self._reached, end(self._reached[-1])], axis=1)
        self._reached.clear()

    def first(self, rising: Callable[[Lumped], Real], values: Real | None = None) -> Array:
        passed = np.asarray(rising(self.points) if values is None else values) >= 0
        point, everyone = passed.argmax(axis=0), np.arange(len(self.reason))
        cubic, used = np.zeros((4, len(self.points), len(point))), np.ones(len(point))
        cubic[:2] = self.points[:, point, everyone]
        for number in np.unique(point[(point > 0) & (point <= len(self._rounds))]).tolist():
            droplets, their_cubics, their_fractions = self._rounds[number - 1]
            here = np.flatnonzero(point == number)
            place = np.searchsorted(droplets, here)
            cubic[..., here], used[here] = their_cubics[..., place], their_fractions[place]
        found = rosenbrock.between(cubic, rosenbrock.crossing(cubic, rising, used))
        return np.where(passed[point, everyone], found, np.nan)

    def sampled(self, parts: int) -> Array:
        """Like `points`, with each step divided into parts."""
        samples = np.repeat(self.points, parts, axis=1)
        for number, (droplets, cubic, used) in enumerate(self._rounds):
            for part in range(1, parts):
                inner = rosenbrock.between(cubic, used * part / parts)
                samples[:, number * parts + part, droplets[used > 0]] = inner[:, used > 0]
        return samples
