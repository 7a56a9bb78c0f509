"""The film's properties, for floats and arrays alike."""

import threading
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from spalding.basics.numerics import Real, remembering
from spalding.properties.gases.array_film import ArrayFilm
from spalding.properties.gases.cantera_film import CanteraFilm
from spalding.properties.gases.mixture import GasMixture
from spalding.properties.gases.properties import GasProperties

_local = threading.local()


FilmProperties = Callable[[Real, Sequence[Real], Real], GasProperties]

_array_film = lru_cache(maxsize=32)(ArrayFilm)


def _cantera_film(mixture: GasMixture) -> CanteraFilm:
    """This thread's, since a Cantera object holds a state."""
    if not hasattr(_local, "kept"):
        _local.kept = lru_cache(maxsize=32)(CanteraFilm)
    film: CanteraFilm = _local.kept(mixture)
    return film


def film_properties(mixture: GasMixture) -> FilmProperties:
    """A function of the temperature, the vapours' mass fractions and the inert gas's moisture, for this thread."""
    one, on_arrays = _cantera_film(mixture), _array_film(mixture)
    many = remembering(lambda rows: on_arrays(np.asarray(rows)))

    def properties(T: Real, Y: Sequence[Real], moisture: Real) -> GasProperties:
        if isinstance(T, float) and isinstance(moisture, float) and isinstance(Y[0], float):
            return one(T, Y, moisture)
        rows = np.empty((len(Y) + 2, np.broadcast(T, moisture, Y[0]).size))
        rows[0], rows[1], rows[2:] = T, moisture, Y if np.ndim(Y[0]) else np.transpose([Y])
        return many(rows)

    return properties
