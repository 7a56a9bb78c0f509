"""The docstrings: every public name has its parameters and an example, and every example runs."""

import doctest
import importlib
import inspect
import re
import shutil
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import DECANE, ROOT

import spalding as sp
from spalding.basics.spec import Spec
from spalding.correlations import analogy

PACKAGE = Path(sp.__file__).parent
MODULES_WITH_EXAMPLES = [
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(PACKAGE.rglob("*.py"))
    if ">>>" in path.read_text(encoding="utf-8")
]
INPUT_CLASSES = (Spec, sp.Table, sp.correlations.Flow, analogy.Fluid)


def members(cls):
    """A class's public methods and properties, as functions, less those that it has from other packages."""
    for name in (name for name in dir(cls) if not name.startswith("_")):
        member = inspect.getattr_static(cls, name)
        function = getattr(member, "fget", None) or getattr(member, "func", None) or getattr(member, "__func__", member)
        if inspect.isfunction(function) and function.__module__.startswith("spalding."):
            yield function


def public():
    """Every public object, once, by the place where it is defined."""
    found = [sp]
    for module in (sp, sp.plots, sp.correlations, analogy):
        found += [getattr(module, name) for name in module.__all__ if name != "__version__"]
    found += [function for item in found if inspect.isclass(item) for function in members(item)]
    return {
        item.__name__ if inspect.ismodule(item) else f"{item.__module__}.{item.__qualname__}": item for item in found
    }


def parameters(item):
    """What a function, a method or an input class takes."""
    if inspect.isfunction(item):
        return set(inspect.signature(item).parameters) - {"self", "cls"}
    if inspect.isclass(item) and issubclass(item, INPUT_CLASSES):
        return (parameters(item.__init__) - {"fields"}) | set(getattr(item, "model_fields", ()))
    return set()


def documented(item):
    """The names that head the entries under Parameters."""
    section = inspect.cleandoc(item.__doc__ or "").partition("Parameters\n----------\n")[2].partition("\n\n")[0]
    return {name for entry in re.findall(r"^[^\s:][^:\n]*", section, re.M) for name in re.findall(r"\w+", entry)}


@pytest.mark.parametrize("module", MODULES_WITH_EXAMPLES)
def test_the_examples_run(module, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "cases", tmp_path / "cases")
    monkeypatch.chdir(tmp_path)
    runner, failures = doctest.DocTestRunner(verbose=False), []
    for test in doctest.DocTestFinder().find(
        importlib.import_module(module), globs={"sp": sp, "np": np, "case": DECANE}
    ):
        runner.run(test, out=failures.append)
        plt.close("all")
    assert runner.tries
    if failures:
        pytest.fail("".join(failures), pytrace=False)


def test_every_public_name_has_an_example():
    lacking = [name for name, item in public().items() if ">>>" not in (item.__doc__ or "")]
    assert not lacking, "\n".join(lacking)


def test_every_parameter_is_documented():
    lacking = [f"{name}: {p}" for name, item in public().items() for p in sorted(parameters(item) - documented(item))]
    assert not lacking, "\n".join(lacking)
