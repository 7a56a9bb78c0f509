"""What reaches the screen: the result before any file, and never a user's control codes."""

import errno
import json
import os
import warnings

import pytest
from helpers import ROOT, changed, spalding
from typer.testing import CliRunner

import spalding as sp
from spalding.cli.all_commands import app

CASE = ROOT / "cases" / "n-decane.yaml"
NAME = "red\x1b[31m\x9b\r\x07\u202e"


def is_plain(text):
    return all(letter.isprintable() or letter == "\n" for letter in text)


@pytest.mark.parametrize("output", [("--out", "a.json"), ("--plot", "a.svg")])
@pytest.mark.parametrize(
    "command", [("run", CASE), ("fit", CASE, "d.csv", "gas.velocity"), ("sweep", CASE, "--rows", "rows.csv")]
)
def test_a_full_disk_does_not_cost_the_result(command, output, write, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    write("d.csv", "t [ms],d [um]\n2,104\n6,76\n8,54\n")
    write("rows.csv", "gas.velocity\n15\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "fsync", full)
    done = CliRunner().invoke(app, [*map(str, command), *output, "--json"])
    assert json.loads(done.stdout)["format"].startswith("spalding-")
    assert f"{output[1]}: cannot be written" in str(done.exception)


def test_text_stays_text_in_python():
    liquid = sp.Liquid(base="n-decane", name=NAME)
    blend = sp.Blend({liquid: 0.5, "n-heptane": 0.5}, name=NAME)
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = sp.simulate(changed(droplet__liquid=blend, gas__composition={"air": 1, NAME: 1e-5}))
        swept = sp.sweep(changed(), {"droplet.liquid": [liquid, NAME], "model.drag": [NAME, "stokes"]})
        table = sp.property_table(liquid)
        result.plot().canvas.draw()
    shown = [liquid, repr(liquid), blend, result, result.at(0), swept, table, *result.warnings]
    shown += [sp.CaseError(NAME, NAME, NAME), sp.SolverError(NAME), *(warning.message for warning in caught)]
    assert [text for text in map(str, shown) if not is_plain(text)] == []
    assert r"red\x1b[31m" in repr(result)


def test_text_stays_text_on_the_command_line(write, tmp_path):
    droplet = r'droplet: {liquid: {base: water, name: "a\e[31m"}, diameter: 5e-5, temperature: 300}'
    case = write("case.yaml", droplet + "\ngas: {temperature: 400}")
    table = write("d.csv", "t [ms],d [um],\x1b[2J\n1,50,1\n2,49,1\n")
    for arguments in (("compare", case, table, "--plot", "\x1b[2J.png"), ("run", "\x1b]0;x\x07"), ("run", case, NAME)):
        done = spalding(*arguments, cwd=tmp_path)
        assert is_plain(done.stdout + done.stderr)
        assert r"\x1b" in done.stdout + done.stderr
