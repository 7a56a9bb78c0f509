"""The scoreboard: published figures beside computed ones.

Each set is a case file in `scoreboard/` with a `validation:` section. Its `checks` each hold a `quantity`, its
`unit`, and `rows` under `columns`: where the figure was taken (`time [ms]`, `diameter [um]`, or dotted fields
that change the case), and last the published figure. `set` changes the case for a whole check. `score` (rms,
median or max) sums up the errors, which are in per cent if `relative`; with a `limit`, the check can fail.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from spalding.basics import units
from spalding.basics.errors import CaseError, unknown
from spalding.basics.numerics import Array
from spalding.basics.report import Report, Sheet, heading
from spalding.case import Case
from spalding.files.cases import CaseFile
from spalding.properties.shipped import simplified
from spalding.solve.figures import FIGURES
from spalding.solve.result import Result
from spalding.solve.single import Run
from spalding.studies.comparison import QUANTITIES, computed_at
from spalding.sweeps.axes import KINDS

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SCOREBOARD = Path(__file__).parent / "scoreboard"

_WHERE = KINDS | {"time": units.TIME, "t/d02": units.TIME_PER_AREA, "diameter": units.LENGTH}
_SCORES: dict[str, Callable[[Array], Any]] = {
    "rms": lambda errors: np.sqrt(np.mean(errors**2)),
    "median": lambda errors: np.median(abs(errors)),
    "max": lambda errors: abs(errors).max(),
}


def shrink_rate(result: Result, diameter: float) -> float:
    """−d(d²)/dt as the droplet passes a diameter."""
    rates = -np.gradient(result.diameter**2, result.time)
    return float(np.interp(-diameter, -result.diameter, rates))


# Figures of a whole run: (label, kind, its value from a result and where it was taken)
_WHOLE: dict[str, tuple[str, units.Kind, Callable[[Result, dict[str, float]], float]]] = {
    "lifetime": (*FIGURES["lifetime"], lambda result, at: result.lifetime),
    "evaporation_constant": ("K", units.DIFFUSIVITY, lambda result, at: result.evaporation_constant),
    "shrink_rate": ("−d(d²)/dt", units.DIFFUSIVITY, lambda result, at: shrink_rate(result, at["diameter"])),
    "final_velocity": ("terminal velocity", units.VELOCITY, lambda result, at: result.velocity[-1]),
}


@dataclass(frozen=True, eq=False)
class Check:
    """Published and computed figures of one quantity, in `unit`. `curve` is the whole run, where there is one."""

    label: str
    quantity: str
    unit: str
    columns: list[str]
    where: Array
    published: Array
    computed: Array
    relative: bool
    statistic: str
    limit: float | None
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

    def _error(self, value: float, sign: str = "") -> str:
        return (
            f"{value:{sign}.1f} %"
            if self.relative
            else f"{value:{sign}.{3 - 2 * (self.unit == 'K')}f} {self.unit}".rstrip()
        )

    def _verdict(self) -> list[str]:
        outcome = "reported" if self.limit is None else "pass" if self.passed else "MISS"
        limit = "-" if self.limit is None else self._error(self.limit)
        return [
            f"{self._error(self.score)} {self.statistic if len(self.published) > 1 else ''}".rstrip(),
            limit,
            outcome,
        ]


@dataclass(frozen=True, eq=False)
class Benchmark:
    """One published set, with its source and what is known of the differences."""

    title: str
    source: str
    note: str
    checks: list[Check]


@dataclass(frozen=True, eq=False, repr=False)
class Validation(Report):
    """Benchmarks by name."""

    _kind = "validation"

    benchmarks: dict[str, Benchmark]

    @property
    def passed(self) -> bool:
        """Whether every check that has a limit is within it."""
        return all(check.passed for _, check in self._checks())

    def plot(self, **options: Any) -> "Figure":
        """Draw the published figures over the computed ones: see `spalding.plots.validation`."""
        from spalding import plots

        return plots.validation(self, **options)

    def _checks(self) -> list[tuple[str, Check]]:
        return [(name, check) for name, benchmark in self.benchmarks.items() for check in benchmark.checks]

    def _document(self) -> dict[str, Any]:
        def of(check: Check) -> dict[str, Any]:
            return {**vars(check), "errors": check.errors, "score": check.score, "passed": check.passed}

        sets = {name: {**vars(b), "checks": [of(check) for check in b.checks]} for name, b in self.benchmarks.items()}
        return {"passed": self.passed, "benchmarks": sets}

    def _columns(self) -> dict[str, Any]:
        rows = [
            (
                name,
                check.label,
                heading(check.quantity, check.unit),
                _place(check, i),
                check.published[i],
                check.computed[i],
            )
            for name, check in self._checks()
            for i in range(len(check.published))
        ]
        return dict(
            zip(("set", "check", "quantity", "at", "published", "computed"), zip(*rows, strict=True), strict=True)
        )

    def _sheets(self) -> Iterator[Sheet]:
        for benchmark in self.benchmarks.values():
            rows = [
                [
                    "" if i else check.label,
                    "" if i else check.quantity,
                    _place(check, i),
                    *(
                        f"{round(values[i], 9):.4g} {units.pretty(check.unit)}".rstrip()
                        for values in (check.published, check.computed)
                    ),
                    check._error(check.errors[i], "+"),
                ]
                for check in benchmark.checks
                for i in range(len(check.published))
            ]
            header = ("run", "quantity", "at", "published", "computed", "error")
            yield Sheet(benchmark.title, header, rows, (benchmark.note, f"Source: {benchmark.source}"))
        rows = [[name, check.label, check.quantity, *check._verdict()] for name, check in self._checks()]
        verdict = "Every check with a limit passes." if self.passed else "A check misses its limit."
        yield Sheet("Scoreboard", ("set", "run", "quantity", "error", "limit", ""), rows, [verdict])


def _name_and_unit(column: str) -> tuple[str, str]:
    name, _, unit = column.partition(" [")
    return name, unit.rstrip("]")


def _place(check: Check, i: int) -> str:
    return ", ".join(
        f"{x:g} {units.pretty(_name_and_unit(c)[1])}" for c, x in zip(check.columns, check.where[i], strict=True)
    )


def _check(case: Case, given: dict[str, Any], run: Callable[[Case], Result]) -> Check:
    name, unit, columns = given["quantity"], given.get("unit", ""), given.get("columns", [])
    rows = np.array(given["rows"], float)
    case = case.replace(given.get("set", {}))
    where = {n: units.convert(rows[:, i], u, _WHERE[n]) for i, (n, u) in enumerate(map(_name_and_unit, columns))}
    curve = None
    if name in QUANTITIES:
        label, kind, result = QUANTITIES[name].label, QUANTITIES[name].column.kind, run(case)
        ((clock, times),) = where.items()
        times = times * (1.0 if clock == "time" else case.droplet.diameter**2)
        computed = computed_at(result, name, times)
        curve = (result.time * rows[-1, 0] / times[-1], computed_at(result, name, result.time))
    else:
        label, kind, figure = _WHOLE[name]
        points = [{n: float(values[i]) for n, values in where.items()} for i in range(len(rows))]
        computed = np.array([figure(run(case.replace({n: x for n, x in at.items() if "." in n})), at) for at in points])
    assert kind
    scale = units.convert(1.0, unit, kind)
    return Check(
        given["label"],
        label,
        unit,
        columns,
        rows[:, :-1],
        rows[:, -1],
        computed / scale,
        given.get("relative", False),
        given.get("score", "max"),
        given.get("limit"),
        curve and (curve[0], curve[1] / scale),
    )


def validations() -> list[str]:
    """The names of the scoreboard's sets."""
    return sorted(path.stem for path in SCOREBOARD.glob("*.yaml"))


def validate(*names: str) -> Validation:
    """Run the named sets of the scoreboard, or all of them."""
    known = {simplified(name): name for name in validations()}
    run = cache(lambda case: Run(case).result())
    benchmarks = {}
    for asked in names or validations():
        if not (name := known.get(simplified(str(asked)))):
            raise CaseError(unknown("validation", asked, validations()))
        file = CaseFile(SCOREBOARD / f"{name}.yaml")
        section = file.sections["validation"]
        checks = [_check(file.case, given, run) for given in section["checks"]]
        benchmarks[name] = Benchmark(section["title"], section["source"], section["note"], checks)
    return Validation(benchmarks)
