"""Tables, as labs, spreadsheets and CFD codes write them."""

import numpy as np
import pytest
from pytest import approx

import spalding as sp
from spalding.studies.sweep_files import read_rows

HISTORY = "t [µs],T (°C),u\n0,100.5,1\n1500,1226.85,2.25\n"


@pytest.mark.parametrize(
    "text",
    [
        "t [µs];T (°C);u\n0;100,5;1\n1500;1226,85;2,25\n",
        "Probe 7, time and temperature\n\n" + HISTORY.replace("\n", "\n,,\n"),
        " T [US] , T (°C) , U \n 0 , 100.5 , 1 \n1500,1226.85,2.25",
        "# time_ms\ttemperature_K\tvelocity_m_per_s\n0\t373.65\t1\n# a note\n1.5\t1500\t2.25\n",
        "t T u\n0   373.65 1\n0.0015  1500 2.25\n",
        'sep=,\n,u,T,t,Remarks\n0,1 m/s,"100,5 °C",0 ms,cold\n1,2.25,1500,1.5 ms,\n',
    ],
)
def test_tables_as_people_save_them(write, text):
    history = sp.load_gas_history(write("gas.csv", text))
    assert history["velocity"].points == approx((0, 1.5e-3))
    assert history["temperature"].values + history["velocity"].values == approx((373.65, 1500, 1, 2.25))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HISTORY.replace("2.25", "nan"), "line 3: u: .*finite"),
        (HISTORY.replace("\n0,", "\n#DIV/0!,"), "line 2: .*finite"),
        (HISTORY.replace("2.25", "2,25"), "line 3: .*decimal commas"),
        (HISTORY.replace(",2.25", ""), "line 3: u: is empty"),
        (HISTORY.replace("1500", "0"), "line 3: .*later"),
        (HISTORY.replace(",u", ",velocty"), "line 1: .*Did you mean 'velocity'"),
        (HISTORY.replace(",u", ",u [K]"), "line 1: .*not a unit of velocity"),
        (HISTORY.replace(",u", ",temperature"), "line 1: .*both give temperature"),
        ("t;T\n0;1.500\n0,5;900\n", "line 2: .*ambiguous"),
        ("t;T\n0;1,500\n1;900\n", "line 2: .*ambiguous"),
        ("t,T\n0,25\n1,900\n", "line 2: T: got 25"),
        ("0,300\n1,900\n", "no header"),
        (HISTORY + HISTORY, "line 4: .*finite"),
    ],
)
def test_bad_tables(write, text, message):
    with pytest.raises(sp.CaseError, match=f"gas.csv.*{message}"):
        sp.load_gas_history(write("gas.csv", text))


def test_a_history_of_vectors(write):
    history = sp.load_gas_history(write("gas.csv", "t,u_x,u_y\n0,1,2\n1,3,4\n"))
    assert history["velocity"](0.5) == approx(np.array([2, 3]))


def test_sweep_rows(write):
    rows = read_rows(write("rows.csv", "Liquid;d [um];Gas Temperature (C);model.drag\nwater;12,5;100;stokes\n"))
    assert {name: values[0] for name, values in rows.items()} == approx(
        {"droplet.liquid": "water", "droplet.diameter": 12.5e-6, "gas.temperature": 373.15, "model.drag": "stokes"}
    )
    with pytest.raises(sp.CaseError, match=r"could be droplet\.temperature or gas\.temperature"):
        read_rows(write("rows.csv", "d,T (K)\n1e-5,300\n"))
