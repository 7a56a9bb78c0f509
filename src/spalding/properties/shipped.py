"""The shipped data files, and the forgiving names by which they are found."""

import json
import re
from functools import cache
from importlib import resources
from typing import Any


@cache
def data(name: str) -> dict[str, Any]:
    """One of the files "liquids", "species", "surrogates", "unifac" and "ammonia-water"."""
    return json.loads(resources.files(__package__).joinpath("data", f"{name}.json").read_text("utf-8"))


def simplified(name: str) -> str:
    """A name without its letter case, spaces and punctuation."""
    return re.sub(r"[\s_,\-–]", "", name.lower())


@cache
def _names(file: str) -> dict[str, str]:
    return {simplified(alias): name for name, entry in data(file).items() for alias in (name, *entry["aliases"])}


def find(file: str, name: str) -> str | None:
    """The name under which a data file holds an entry, if it does."""
    return _names(file).get(simplified(name))
