"""What a sweep gives back."""

import importlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from spalding.basics import units
from spalding.basics.numerics import Array
from spalding.basics.report import Report, heading
from spalding.basics.sheet import Sheet
from spalding.files.results import load
from spalding.files.text import PathLike
from spalding.solve.figures import FIGURES
from spalding.solve.stopping import REASONS
from spalding.sweeps.axes import KINDS

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Indexed by the engines' codes: FAILED follows REASONS, and UNFINISHED is −1.
STOP_REASONS = np.array([*map(str, REASONS), "failed", "pending"], object)

_MOST_ROWS = 30  # in the summary


def _extra(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise ImportError(f"this export needs {module}. Install it with: pip install {module}") from None


def _si(name: str) -> str:
    kind = FIGURES[name][1] if name in FIGURES else KINDS.get(name)
    return kind.si if kind else ""


def show(name: str, value: Any) -> str:
    """A value on an axis, for a person to read."""
    return value if isinstance(value, str) else units.show(value, KINDS.get(name, units.NUMBER))


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Report):
    """The figures of every case, in SI, as arrays with a dimension for each axis (one in all, if paired)."""

    _kind = "sweep"

    axes: dict[str, Array]
    """Each axis's numbers or, for anything else, its labels."""
    paired: bool
    lifetime: Array
    wet_bulb_time: Array
    relaxation_time: Array
    evaporation_constant: Array
    final_temperature: Array
    distance: Array
    penetration_length: Array
    end_time: Array
    final_diameter: Array
    final_mass_fraction: Array
    stop_reason: Array
    """As in a Result, or "failed"."""
    error: Array
    """Why a case failed; empty where it did not."""
    engine: str
    """batch, reference or mixed."""
    batched: Array
    """Whether the batch engine gave each case's figures."""
    warnings: dict[str, int]
    """Each warning, with the number of cases that it applies to."""
    inputs: dict[str, Any]

    @property
    def shape(self) -> tuple[int, ...]:
        return self.lifetime.shape

    def plot(self, quantity: str = "lifetime", **options: Any) -> "Figure":
        """Draw a figure against the first axis, with a line for each value of the others: see `plots.curves`."""
        from spalding import plots

        return plots.curves(self, quantity, **options)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each case."""
        return _extra("pandas").DataFrame(self._flat())

    def to_xarray(self) -> Any:
        """A Dataset with the axes as coordinates, and units as attributes."""
        dims = ("case",) if self.paired else tuple(self.axes)
        coordinates = {n: ("case" if self.paired else n, v, {"units": _si(n)}) for n, v in self.axes.items()}
        variables = {name: (dims, values, {"units": _si(name)}) for name, values in self._outputs().items()}
        return _extra("xarray").Dataset(variables, coordinates, {"engine": self.engine})

    def _outputs(self) -> dict[str, Array]:
        return {name: getattr(self, name) for name in (*FIGURES, "stop_reason", "error")}

    def _flat(self) -> dict[str, Array]:
        spread = self.axes.values() if self.paired else np.meshgrid(*self.axes.values(), indexing="ij", copy=False)
        return {name: v.ravel() for name, v in (dict(zip(self.axes, spread, strict=True)) | self._outputs()).items()}

    def _columns(self) -> dict[str, Any]:
        return {heading(name, _si(name)): values for name, values in self._flat().items()}

    def _document(self) -> dict[str, Any]:
        return dict(vars(self))

    def _notes(self) -> list[str]:
        size, errors = self.lifetime.size, self.error[self.stop_reason == "failed"]
        fields = Counter(error.partition(":")[0] for error in errors)
        notes = [f"in {count:,} of {size:,} cases, {warning}" for warning, count in self.warnings.items()]
        for field, count in fields.most_common(5):
            first = next(error for error in errors if error.startswith(field))
            notes.append(f"{count:,} of {size:,} cases failed{', such as' * (count > 1)}: {first}")
        return notes + ["more kinds of failure are in `error`"] * (len(fields) > 5)

    def _sheets(self) -> Iterator[Sheet]:
        counts = ", ".join(f"{count:,} {reason}" for reason, count in Counter(self.stop_reason.flat).items())
        title = f"{self.lifetime.size:,} cases, by the {self.engine} engine{'s' * (self.engine == 'mixed')}: {counts}"
        notes = [f"Warning: {note}" for note in self._notes()]
        if self.lifetime.size <= _MOST_ROWS:
            flat, shown = self._flat(), ("lifetime", "wet_bulb_time", "final_temperature")
            columns = [[show(name, value) for value in flat[name]] for name in self.axes]
            columns += [[units.show(value, FIGURES[name][1]) for value in flat[name]] for name in shown]
            header = [*self.axes, *(FIGURES[name][0] for name in shown), "stop reason"]
            yield Sheet(title, header, list(zip(*columns, flat["stop_reason"], strict=True)), notes)
            return
        rows = []
        for name, (text, kind) in FIGURES.items():
            values = getattr(self, name)[np.isfinite(getattr(self, name))]
            spread = np.quantile(values, [0, 0.5, 1]) if values.size else [np.nan] * 3
            rows.append([text, *(units.show(value, kind) for value in spread)])
        yield Sheet(title, ("", "least", "median", "greatest"), rows, notes)


def _from_version_1(document: dict[str, Any]) -> None:
    """Of the figures that it lacks, only those of a droplet that evaporated can be known."""
    lifetime = np.array(document["lifetime"], float)
    document.update(end_time=lifetime, penetration_length=np.nan * lifetime)
    document.update(final_diameter=0.0 * lifetime, final_mass_fraction=0.0 * lifetime)


def _restore(document: dict[str, Any]) -> Sweep:
    if int(document["format_version"]) == 1:
        _from_version_1(document)
    axes = {n: np.array(v, object if isinstance(v[0], str) else float) for n, v in document["axes"].items()}
    shape = tuple(len(values) for values in axes.values())[: 1 if document["paired"] else None]
    types = dict.fromkeys(FIGURES, float) | {"stop_reason": object, "error": object, "batched": bool}
    arrays: dict[str, Any] = {name: np.array(document[name], dtype).reshape(shape) for name, dtype in types.items()}
    rest: dict[str, Any] = {name: document[name] for name in ("paired", "engine", "warnings", "inputs")}
    if not set(arrays["stop_reason"].flat) <= set(STOP_REASONS):
        raise ValueError("a stop reason is unknown")
    if any(values.dtype == object and document["inputs"]["choices"][name] is None for name, values in axes.items()):
        raise ValueError("an axis of numbers holds text")
    return Sweep(axes=axes, **arrays | rest)


def load_sweep(path: PathLike) -> Sweep:
    """Read a sweep that `Sweep.save` wrote as .json or .npz."""
    return load(path, "sweep", _restore)
