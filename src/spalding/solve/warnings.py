"""Judging the declared ranges along the paths of one droplet or of many."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spalding.basics.numerics import Array
from spalding.physics.declarations import Range


class Verdicts:
    """Which ranges each of `count` droplets has left."""

    def __init__(self, ranges: Sequence[Range], count: int) -> None:
        self._ranges, self._left = ranges, np.zeros((len(ranges), count), bool)
        self._bounds = np.array([(each.low, each.high) for each in ranges]).T[..., None]
        self._rows = {
            when: [i for i, each in enumerate(ranges) if each.when == when] for when in ("start", "always", "midlife")
        }
        self._worst: dict[int, float] = {}

    def judge(self, when: str, values: Array, droplets: Array, counted: Any = True) -> None:
        """`values` has a row for each range that is judged then, and a column for each of some droplets' states."""
        rows = self._rows[when]
        low, high = self._bounds[:, rows]
        left = ((values < low) | (values > high)) & counted
        for i in left.any(axis=1).nonzero()[0].tolist():
            self._left[rows[i], droplets[left[i]]] = True
            if self._left.shape[1] == 1:
                self._worst[rows[i]] = values[i, np.nanargmax(np.fmax(low[i] - values[i], values[i] - high[i]))]

    def warnings(self) -> dict[str, Any]:
        """Each warning, with the droplets that earn it. A droplet earns only one for each cause."""
        warnings: dict[str, Any] = {}
        told: dict[str, Any] = {}
        for i in np.flatnonzero(self._left.any(axis=1)).tolist():
            message, cause = self._ranges[i].message, self._ranges[i].cause or self._ranges[i].message
            if (news := self._left[i] & ~told.get(cause, np.False_)).any():
                warnings[message], told[cause] = news | warnings.get(message, False), news | told.get(cause, False)
        return warnings

    def details(self) -> dict[str, str]:
        """For one droplet: what may follow each message, with the worst value that it came to."""
        return {self._ranges[i].message: self._ranges[i].detail.format(value) for i, value in self._worst.items()}
