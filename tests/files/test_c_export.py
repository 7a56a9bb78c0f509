"""The export to C, built and held to `rates`."""

import ctypes
import re
import shutil
import subprocess

import numpy as np
import pytest
from helpers import DECANE, ROOT, changed, spalding
from pytest import approx

import spalding as sp

pytestmark = pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
STRICT = ["cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
FIELDS = ("droplet.diameter", "droplet.temperature", "gas.velocity", "gas.temperature", "gas.pressure")


class Built:
    """An export, loaded. Its two structures hold only doubles, so arrays stand for them."""

    def __init__(self, case, folder):
        sp.export_c(case, folder / "droplet.c")
        subprocess.run([*STRICT, "-shared", "-fPIC", "droplet.c", "-o", "droplet.so", "-lm"], cwd=folder, check=True)
        self.library, header = ctypes.CDLL(str(folder / "droplet.so")), (folder / "droplet.h").read_text()
        self.vapours = int(re.search(r"_VAPOURS (\d+)", header)[1])
        self.members = re.findall(
            r"double (\w+)(\[?)", header.split("spalding_state;")[1].split("spalding_sources;")[0]
        )

    def rates(self, *state):
        numbers, found = np.array(state, float), np.zeros(200)
        code, each = self.library.spalding_rates(numbers.ctypes, found.ctypes), iter(found)
        return code, {name: [next(each) for _ in range(self.vapours if many else 1)] for name, many in self.members}

    def liquid(self, name, T, y):
        function = getattr(self.library, f"spalding_liquid_{name}")
        function.restype = ctypes.c_double
        return function(ctypes.c_double(T), np.array(y, float).ctypes)


@pytest.mark.parametrize(
    ("liquid", "changes"),
    [
        ("n-decane", {}),
        ("water", {"model": {"transfer": "renksizbulut", "film": "resolved", "radiation": {"emissivity": "auto"}}}),
        ("methanol", {"model": {"non_equilibrium": True, "natural_convection": True, "curvature": True}}),
        ({"ethanol": 0.4, "water": 0.6}, {"model": {"non_equilibrium": "fuchs-sutugin", "deformation": True}}),
        (
            {"n-heptane": 0.5, "n-dodecane": 0.5},
            {"model": {"real_gas": True, "flashing": True}, "gas.composition": "CO2"},
        ),
        ("water", {"droplet.solute": {"NaCl": 0.1}, "model.fibre": {"diameter": 1e-6, "conductivity": 1.4}}),
    ],
)
def test_the_code_gives_what_rates_does(liquid, changes, tmp_path):
    case, rng = changed(droplet__liquid=liquid).replace(changes), np.random.default_rng(0)
    built, names = Built(case, tmp_path), list(sp.rates(case).species_evaporation_rates)
    for _ in range(8):
        state = rng.uniform([1e-6, 280, -30, 320, 1e5], [3e-4, 330, 30, 1500, 2e6])
        y, Y = rng.dirichlet(np.ones(len(names))), rng.uniform(0, 0.05, len(names))
        other = dict(zip(FIELDS, state, strict=True)) | {"gas.vapour_mass_fraction": dict(zip(names, Y, strict=True))}
        if len(names) > 1:
            other["droplet.liquid"] = dict(zip(names, y, strict=True))
        if case.droplet.solute:
            other["droplet.solute"], y = {"NaCl": (w := rng.uniform(0, 0.3))}, [1 - w, w]
        expected, (code, found) = sp.rates(case.replace(other)), built.rates(*state, *y, *Y)
        assert code == 0
        for name, values in found.items():
            value = getattr(expected, name)
            assert values == approx(list(value.values()) if isinstance(value, dict) else [value], rel=1e-9, abs=0), name

    table = sp.property_table(case.replace(other), start=290, stop=330, count=3)
    for name, values in table.properties.items():
        assert [built.liquid(name, T, y) for T in table.temperature] == approx(values, rel=1e-12)


def test_a_bad_state_returns_a_code_and_no_numbers(tmp_path):
    built, good = Built(DECANE, tmp_path), [1e-4, 400, 15, 1500, 1e6, 1, 0]
    for i, value, code in [(0, -1, 1), (3, np.nan, 1), (1, 20, 1), (5, 0.5, 2), (6, 1, 2), (1, 700, 3), (4, 1e4, 4)]:
        returned, found = built.rates(*good[:i], value, *good[i + 1 :])
        assert (returned, np.isnan(list(found.values())).all()) == (code, True)
    assert np.isnan(built.liquid("density", 700, [1]))


def test_two_exports_share_a_program_whatever_their_names_hold(tmp_path):
    name = "a */ int main /* ??/\n#error \\"
    sp.export_c(changed(droplet__liquid=sp.Liquid(base="water", name=name)), tmp_path / "water.c", prefix="water")
    assert spalding("export", ROOT / "cases/n-decane.yaml", "fuel.c", cwd=tmp_path).returncode == 0
    (tmp_path / "main.c").write_text(
        """#include <stdio.h>
        #include "fuel.h"
        #include "water.h"
        int main(void) {
            spalding_state s = {.diameter = 1e-4, .temperature = 300, .slip = 15, .gas_temperature = 1500,
                                .gas_pressure = 1e6, .mass_fractions = {1}, .vapour_mass_fractions = {0}};
            spalding_sources q;
            int failed = spalding_rates(&s, &q);
            printf("%.12g %g", q.heat_from_gas, water_liquid_density(293.15, s.mass_fractions));
            return failed;
        }
        """
    )
    subprocess.run([*STRICT, "main.c", "fuel.c", "water.c", "-lm"], cwd=tmp_path, check=True)
    printed = subprocess.run([tmp_path / "a.out"], capture_output=True, check=True).stdout.split()
    assert list(map(float, printed)) == [approx(sp.rates(DECANE).heat_from_gas, rel=1e-9), approx(998.2, rel=1e-3)]


@pytest.mark.parametrize(
    ("changes", "arguments", "message"),
    [
        ({"model.drag": lambda flow: 1.0}, {}, "model.drag: is a Python function"),
        ({"droplet.liquid.density": lambda T: 700.0}, {}, "droplet.liquid.density: is a Python function"),
        ({}, {"prefix": "2 drops"}, "prefix: got '2 drops'"),
        ({}, {"path": "droplet.f90"}, "needs one of the extensions .c"),
    ],
)
def test_what_cannot_be_exported_is_refused_by_name(changes, arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(sp.CaseError, match=message):
        sp.export_c(DECANE.replace(changes), **{"path": "droplet.c"} | arguments)
    assert not list(tmp_path.iterdir())
