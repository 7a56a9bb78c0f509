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
from spalding.sweeps.axes import KINDS, axis_title

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Indexed by the engines' codes: FAILED follows REASONS, and UNFINISHED is −1.
STOP_REASONS = np.array([*map(str, REASONS), "failed", "pending"], object)

MOST_ROWS = 30  # that a summary lists one by one
_MOST_FAULTS = 5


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


def flat_axes(axes: dict[str, Array], paired: bool) -> dict[str, Array]:
    """Each axis's value in every case."""
    spread = axes.values() if paired else np.meshgrid(*axes.values(), indexing="ij", copy=False)
    return {name: values.ravel() for name, values in zip(axes, spread, strict=True)}


def least_to_greatest(values: Array) -> Array:
    """The least, the median and the greatest of those that are known."""
    known = values[np.isfinite(values)]
    return np.quantile(known, [0, 0.5, 1]) if known.size else np.full(3, np.nan)


def counted_notes(warnings: dict[str, int], error: Array, noun: str, verb: str) -> list[str]:
    """The warnings and the commonest errors, each with its count."""
    errors, of_all = error[error != ""], f"of {error.size:,} {noun}"
    fields = Counter(error.partition(":")[0] for error in errors)
    notes = [f"in {count:,} {of_all}, {warning}" for warning, count in warnings.items()]
    for field, count in fields.most_common(_MOST_FAULTS):
        first = next(error for error in errors if error.partition(":")[0] == field)
        notes.append(f"{count:,} {of_all} {verb}{', such as' * (count > 1)}: {first}")
    return notes + ["more kinds of failure are in `error`"] * (len(fields) > _MOST_FAULTS)


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Report):
    """The figures of every case, in SI, as arrays with a dimension for each axis (one in all, if paired).

    Attributes
    ----------
    axes : dict of ndarray
        Each axis's numbers or, for anything else, its labels.
    paired : bool
    lifetime, wet_bulb_time, relaxation_time, end_time, evaporation_constant : ndarray
        As in a `Result`: in s, and the last in m²/s.
    final_temperature, final_diameter, final_mass_fraction, distance, penetration_length : ndarray
        As in a `Result`: in K and m.
    stop_reason, error : ndarray of str
        As in a `Result`, or "failed"; and why a case failed.
    engine : {"batch", "reference", "mixed"}
    batched : ndarray of bool
        Whether the batch engine gave each case's figures.
    warnings : dict
        Each warning, with the number of cases that it applies to.
    inputs : dict
        The case and the options, as plain data.

    Examples
    --------
    >>> sp.sweep(case, {"gas.temperature": [900, 1500]}).lifetime.round(3)
    array([0.022, 0.011])
    """

    _kind = "sweep"

    axes: dict[str, Array]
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
    error: Array
    engine: str
    batched: Array
    warnings: dict[str, int]
    inputs: dict[str, Any]

    @property
    def shape(self) -> tuple[int, ...]:
        """That of each array.

        Examples
        --------
        >>> sp.sweep(case, {"gas.temperature": [900, 1500]}).shape
        (2,)
        """
        return self.lifetime.shape

    def plot(self, quantity: str = "lifetime", **options: Any) -> "Figure":
        """Draw a figure against one axis, with a line for each value of the others.

        Parameters
        ----------
        quantity, **options
            As in `spalding.plots.curves`.

        Returns
        -------
        Figure

        Examples
        --------
        >>> figure = sp.sweep(case, {"gas.temperature": [900, 1500]}).plot("final_temperature")
        """
        from spalding import plots

        return plots.curves(self, quantity, **options)

    def to_pandas(self) -> Any:
        """A pandas DataFrame with a row for each case.

        Examples
        --------
        >>> len(sp.sweep(case, {"gas.temperature": [900, 1500]}).to_pandas())
        2
        """
        return _extra("pandas").DataFrame(self._flat())

    def to_xarray(self) -> Any:
        """An xarray Dataset with the axes as coordinates, and units as attributes.

        Examples
        --------
        >>> sp.sweep(case, {"gas.temperature": [900, 1500]}).to_xarray().lifetime.units
        's'
        """
        dims = ("case",) if self.paired else tuple(self.axes)
        coordinates = {n: ("case" if self.paired else n, v, {"units": _si(n)}) for n, v in self.axes.items()}
        variables = {name: (dims, values, {"units": _si(name)}) for name, values in self._outputs().items()}
        return _extra("xarray").Dataset(variables, coordinates, {"engine": self.engine})

    def _outputs(self) -> dict[str, Array]:
        """Those of format 1 keep their places, for readers that count columns."""
        names = list(FIGURES)
        return {name: getattr(self, name) for name in (*names[:6], "stop_reason", "error", *names[6:])}

    def _flat(self) -> dict[str, Array]:
        return flat_axes(self.axes, self.paired) | {name: values.ravel() for name, values in self._outputs().items()}

    def _columns(self) -> dict[str, Any]:
        return {heading(name, _si(name)): values for name, values in self._flat().items()}

    def _document(self) -> dict[str, Any]:
        return dict(vars(self))

    def _notes(self) -> list[str]:
        return counted_notes(self.warnings, self.error, "cases", "failed")

    def _sheets(self) -> Iterator[Sheet]:
        counts = ", ".join(f"{count:,} {reason}" for reason, count in Counter(self.stop_reason.flat).items())
        title = f"{self.lifetime.size:,} cases, by the {self.engine} engine{'s' * (self.engine == 'mixed')}: {counts}"
        header, rows = self._each_case() if self.lifetime.size <= MOST_ROWS else self._spread()
        keys = len(self.axes) if self.lifetime.size <= MOST_ROWS else len(header) - 3
        yield Sheet(title, header, rows, [f"Warning: {note}" for note in self._notes()], keys)

    def _each_case(self) -> tuple[list[str], list[Any]]:
        flat, titles = self._flat(), {"lifetime": "lifetime", "evaporation_constant": "K"}
        if np.isfinite(self.end_time[np.isnan(self.lifetime)]).any():
            titles["end_time"] = "end time"
        titles |= {"wet_bulb_time": "wet-bulb time", "final_temperature": "final T"}
        columns = {axis_title(name): [show(name, value) for value in flat[name]] for name in self.axes}
        columns |= {title: [units.show(v, FIGURES[name][1]) for v in flat[name]] for name, title in titles.items()}
        if len(set(flat["stop_reason"])) > 1:  # otherwise the title has it
            columns["stop reason"] = list(flat["stop_reason"])
        return list(columns), list(zip(*columns.values(), strict=True))

    def _spread(self) -> tuple[list[str], list[Any]]:
        """Each liquid has its own rows, unless there are so many that they make a series."""
        groups: dict[tuple[str, ...], Any] = {(): slice(None)}
        name = next((name for name in ("droplet.liquid", "droplet") if name in self.axes), None)
        if name and len(liquids := dict.fromkeys(self.axes[name])) <= MOST_ROWS:
            of_each = flat_axes(self.axes, self.paired)[name]
            groups = {(liquid,): of_each == liquid for liquid in liquids}
        rows = []
        for key, chosen in groups.items():
            shown = FIGURES if len(groups) == 1 else ("lifetime", "evaporation_constant", "final_temperature")
            for figure in shown:
                values, (text, kind) = getattr(self, figure).ravel()[chosen], FIGURES[figure]
                rows.append([*key, text, *(units.show(value, kind) for value in least_to_greatest(values))])
        return [*["liquid"] * len(key), "", "least", "median", "greatest"], rows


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
    """Read a sweep that this or an earlier release saved.

    Parameters
    ----------
    path : str or path
        A .json or .npz file.

    Returns
    -------
    Sweep

    Examples
    --------
    >>> sp.sweep(case, {"gas.temperature": [900, 1500]}).save("sweep.npz")
    >>> sp.load_sweep("sweep.npz").shape
    (2,)
    """
    return load(path, "sweep", _restore)
