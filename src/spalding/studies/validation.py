"""The scoreboard: published values beside computed ones. Its sets are the case files in `scoreboard/`."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

from spalding.basics.errors import CaseError, unknown
from spalding.basics.record import heading
from spalding.basics.report import Report
from spalding.basics.sheet import Sheet
from spalding.files.cases import CaseFile
from spalding.properties.shipped import simplified
from spalding.studies.scoreboard import sheets
from spalding.studies.scoreboard.check import MODELS, Benchmark, Check, errors_in_k
from spalding.studies.scoreboard.running import benchmark
from spalding.sweeps.progress import Progress, showing

SCOREBOARD = Path(__file__).parent / "scoreboard"


@dataclass(frozen=True, eq=False, repr=False)
class Validation(Report):
    """Published sets, each beside the plain model and the fullest one that its apparatus calls for.

    Attributes
    ----------
    benchmarks : dict of Benchmark
        By name, each with its `title`, `source`, `laboratory`, `note` and `checks`. A check has a `label`, a `model`,
        the `published` and `computed` values, their `errors` and `score`, a `limit` (only a regression pin if
        `pinned`), and whether it `passed`.
    headline : dict of float
        For the "plain" and the "full" model, the mean error in the evaporation constant in per cent, with each
        laboratory weighted equally. It is empty if none of the sets measured that.
    passed : bool
        Whether every check that has a limit is within it.

    Examples
    --------
    >>> validation = sp.validate("bristol-water")
    >>> [check.model for check in validation.benchmarks["bristol-water"].checks]
    ['plain', 'full']
    >>> validation.headline["plain"] < 3
    True
    """

    _kind = "validation"
    _drawn_by = "validation"
    _saved = ("passed", "headline", ...)

    benchmarks: dict[str, Benchmark]

    @property
    def headline(self) -> dict[str, float]:
        """The mean error in the evaporation constant, in per cent, for the "plain" and the "full" model.

        Examples
        --------
        >>> list(sp.validate("bristol-water").headline)
        ['plain', 'full']
        """
        errors = {model: errors_in_k(self.benchmarks.values(), model) for model in MODELS}
        return {model: fmean(each.values()) for model, each in errors.items() if each}

    @property
    def passed(self) -> bool:
        """Whether every check that has a limit is within it.

        Examples
        --------
        >>> sp.validate("n-decane").passed
        True
        """
        return all(check.passed for _, check in self._checks())

    def _checks(self) -> list[tuple[str, Check]]:
        return [(name, check) for name, each in self.benchmarks.items() for check in each.checks]

    def _columns(self) -> dict[str, Any]:
        rows = [
            {
                "set": name,
                "check": check.label,
                "quantity": heading(check.quantity, check.unit),
                "at": sheets.place(check, i),
                "published": check.published[i],
                "computed": check.computed[i],
                "model": check.model,
            }
            for name, check in self._checks()
            for i in range(len(check.published))
        ]
        return {column: [row[column] for row in rows] for column in rows[0]}

    def _sheets(self) -> Iterator[Sheet]:
        if self.headline:
            yield sheets.headline(self.benchmarks, self.headline)
        yield from map(sheets.values, self.benchmarks.values())
        yield sheets.scores(self.benchmarks, self.passed)


def validations() -> list[str]:
    """The names of the scoreboard's sets.

    Returns
    -------
    list of str
        In alphabetical order, as `validate` takes them.

    Examples
    --------
    >>> "nomura" in sp.validations()
    True
    """
    return sorted(path.stem for path in SCOREBOARD.glob("*.yaml"))


def validate(*names: str, progress: Progress = None) -> Validation:
    """Hold the model against published results, with nothing fitted.

    Parameters
    ----------
    *names : str
        Sets from `validations()`. By default, all of them.
    progress : bool or function, optional
        As in `sweep`, counting published series. By default it shows on a terminal and in a notebook.

    Returns
    -------
    Validation
        The errors of the plain model, and of the fullest one that each set's apparatus calls for.

    Examples
    --------
    >>> sp.validate("n-decane").passed
    True
    """
    known = {simplified(name): name for name in validations()}
    files = {}
    for asked in names or validations():
        if not (name := known.get(simplified(str(asked)))):
            raise CaseError(unknown("validation", asked, validations()))
        files[name] = CaseFile(SCOREBOARD / f"{name}.yaml")
    series = sum(len(file.sections["validation"]["checks"]) for file in files.values())
    with showing("validate", series, progress) as advance:
        return Validation({name: benchmark(file, advance) for name, file in files.items()})
