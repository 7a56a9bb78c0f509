"""Published values beside computed ones, and the verdict on them."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from spalding.basics.numerics import Array
from spalding.basics.record import Record

PLAIN, FULL, GIVEN = "plain", "full", "given"
MODELS = (PLAIN, FULL)
K, SHRINK_RATE = "K", "−d(d²)/dt"

_SCORES: dict[str, Callable[[Array], Any]] = {
    "mean": lambda errors: np.mean(abs(errors)),
    "rms": lambda errors: np.sqrt(np.mean(errors**2)),
    "median": lambda errors: np.median(abs(errors)),
    "max": lambda errors: abs(errors).max(),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Check(Record):
    """Published and computed values of one quantity, in `unit`. `curve` is the whole run, where there is one.

    `model` is "plain" or "full", or "given" for a run outside that rule. A `pinned` limit is a regression pin: it
    catches a change for the worse, and is no claim of accuracy.
    """

    _saved = (..., "errors", "score", "passed")

    label: str
    model: str
    quantity: str
    unit: str
    columns: list[str]
    where: Array
    published: Array
    computed: Array
    relative: bool
    statistic: str
    limit: float | None
    pinned: bool
    curve: tuple[Array, Array] | None

    @property
    def errors(self) -> Array:
        """Computed minus published, in per cent if `relative`."""
        return (self.computed - self.published) * (100.0 / self.published if self.relative else 1.0)

    @property
    def score(self) -> float:
        return float(_SCORES[self.statistic](self.errors))

    @property
    def passed(self) -> bool:
        """True too for a check that is only reported."""
        return self.limit is None or self.score <= self.limit


@dataclass(frozen=True, eq=False, kw_only=True)
class Benchmark(Record):
    """One published set, with its source and what is known of the differences."""

    title: str
    source: str
    laboratory: str
    note: str
    checks: list[Check]


def by_series(checks: Iterable[Check]) -> list[list[Check]]:
    """The checks of each published series: its plain and its full model, or its one given run."""
    series = defaultdict(list)
    for check in checks:
        series[check.label, check.quantity].append(check)
    return list(series.values())


def errors_in_k(benchmarks: Iterable[Benchmark], model: str) -> dict[str, float]:
    """Each laboratory's mean error in K, in per cent and without its sign. A shrink rate is K at one diameter."""
    errors: dict[str, list[float]] = defaultdict(list)
    for benchmark in benchmarks:
        for check in benchmark.checks:
            if check.model == model and check.quantity in (K, SHRINK_RATE):
                errors[benchmark.laboratory].extend(100.0 * abs(check.computed / check.published - 1.0))
    return {laboratory: float(np.mean(each)) for laboratory, each in errors.items()}
