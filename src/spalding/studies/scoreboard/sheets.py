"""The scoreboard as tables of text."""

from collections.abc import Iterator, Mapping

from spalding.basics import units
from spalding.basics.sheet import Sheet
from spalding.studies.scoreboard.apparatus import RULE
from spalding.studies.scoreboard.check import GIVEN, MODELS, SHRINK_RATE, Benchmark, Check, by_series, errors_in_k
from spalding.studies.scoreboard.running import name_and_unit

_SHORT = {"velocity": "u", "terminal velocity": "u", SHRINK_RATE: "K", "crystallisation time": "crystals"}
_KEY = (
    "Each error stands beside its limit. A 'pin' is only a regression pin, set a little above the error: it is no "
    "claim of accuracy. A row with no full model is run as its label says."
)


def place(check: Check, i: int, between: str = ", ") -> str:
    """Where a check's i-th value was taken."""
    return between.join(
        f"{x:g} {units.pretty(name_and_unit(column)[1])}".rstrip()
        for column, x in zip(check.columns, check.where[i], strict=True)
    )


def _with_unit(check: Check, value: float) -> str:
    return f"{round(value, 9):.4g} {units.pretty(check.unit)}".rstrip()


def _error_unit(check: Check) -> str:
    return "%" if check.relative else check.unit


def _number(check: Check, error: float, sign: str = "") -> str:
    return f"{error:{sign}.{1 if _error_unit(check) in ('%', 'K') else 3}f}"


def _error(check: Check, error: float, sign: str = "") -> str:
    return f"{_number(check, error, sign)} {_error_unit(check)}".rstrip()


def _statistic(check: Check) -> str:
    return check.statistic if len(check.published) > 1 else ""


def _outcome(check: Check) -> str:
    if check.limit is None:
        return "reported"
    return ("pin" if check.pinned else "pass") if check.passed else "MISS"


def _all_given(*benchmarks: Benchmark) -> bool:
    return all(check.model == GIVEN for benchmark in benchmarks for check in benchmark.checks)


def _side_by_side(cells: list[str]) -> list[str]:
    """A cell under each model, even for a given run."""
    return cells + ["-"] * (len(MODELS) - len(cells))


def headline(benchmarks: Mapping[str, Benchmark], means: Mapping[str, float]) -> Sheet:
    plain, full = (errors_in_k(benchmarks.values(), model) for model in MODELS)
    rows = [["all", *(f"{means[model]:.1f} %" for model in MODELS)]]
    rows += [[name, f"{plain[name]:.1f} %", f"{full[name]:.1f} %"] for name in plain]
    title = "Mean error in the evaporation constant K, each laboratory weighted equally"
    return Sheet(title, ("laboratory", *MODELS), rows, [RULE])


def _values_as_given(benchmark: Benchmark) -> Iterator[list[str]]:
    for check in benchmark.checks:
        for i, error in enumerate(check.errors):
            run = ["", ""] if i else [check.label, check.quantity]
            shown = [_with_unit(check, each[i]) for each in (check.published, check.computed)]
            yield [*run, place(check, i), *shown, _error(check, error, "+")]


def _values_by_model(benchmark: Benchmark) -> Iterator[list[str]]:
    for checks in by_series(benchmark.checks):
        first = checks[0]
        name = f"{first.label}: {first.quantity}"
        if first.columns:
            yield [name, "", "", ""]
        for i, published in enumerate(first.published):
            errors = _side_by_side([_error(check, check.errors[i], "+") for check in checks])
            yield ["  " + place(first, i, " ") if first.columns else name, _with_unit(first, published), *errors]


def values(benchmark: Benchmark) -> Sheet:
    """Every published value of a set, with the error in it."""
    notes = [benchmark.note, f"Source: {benchmark.source}"]
    if _all_given(benchmark):
        header = ("run", "quantity", "at", "published", "computed", "error")
        return Sheet(benchmark.title, header, list(_values_as_given(benchmark)), notes)
    return Sheet(benchmark.title, ("error in", "published", *MODELS), list(_values_by_model(benchmark)), notes)


def _scores_as_given(benchmarks: Mapping[str, Benchmark]) -> Iterator[list[str]]:
    for name, benchmark in benchmarks.items():
        for check in benchmark.checks:
            score = f"{_error(check, check.score)} {_statistic(check)}".rstrip()
            limit = "-" if check.limit is None else _error(check, check.limit)
            yield [name, check.label, check.quantity, score, limit, _outcome(check)]


def _verdict(check: Check) -> str:
    score = _number(check, check.score)
    return score if check.limit is None else f"{score} {'≤' if check.passed else '>'} {check.limit:g} {_outcome(check)}"


def _scores_by_model(benchmarks: Mapping[str, Benchmark]) -> Iterator[list[str]]:
    for name, benchmark in benchmarks.items():
        yield [name, "", "", ""]
        for checks in by_series(benchmark.checks):
            first = checks[0]
            measure = f"{_SHORT.get(first.quantity, first.quantity)} {_statistic(first)}".rstrip()
            measure += f", {unit}" if (unit := _error_unit(first)) else ""
            yield [f"  {first.label}", measure, *_side_by_side([_verdict(check) for check in checks])]


def scores(benchmarks: Mapping[str, Benchmark], passed: bool) -> Sheet:
    """Every check against its limit."""
    verdict = "Every check with a limit passes." if passed else "A check misses its limit."
    if _all_given(*benchmarks.values()):
        header = ("set", "run", "quantity", "error", "limit", "")
        return Sheet("Scoreboard", header, list(_scores_as_given(benchmarks)), [verdict])
    rows = list(_scores_by_model(benchmarks))
    return Sheet("Scoreboard", ("set and run", "error in", *MODELS), rows, [_KEY, verdict])
