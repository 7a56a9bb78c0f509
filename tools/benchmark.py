"""Measure speed beside an earlier commit, memory, and the engines' agreement: python tools/benchmark.py [PART ...].

The parts are droplets, sweeps, studies, memory and agreement; the default is all of them. Close other work first.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import random_cases
import workloads

import spalding as sp

ROOT = Path(__file__).parent.parent
RELEASED = "a66d44c"


class Timer:
    """A process that times workloads: with this Spalding, or with the one that is installed in a folder."""

    def __init__(self, installed: Path | None = None) -> None:
        path = {"PYTHONPATH": str(installed)} if installed else {}
        command = [sys.executable, workloads.__file__]
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=os.environ | path)

    def __call__(self, kind: str, name: str, count: int) -> float:
        print(kind, name, count, sep="\t", file=self._process.stdin, flush=True)
        return float(self._process.stdout.readline())


def install(commit: str, folder: Path) -> Path:
    """An earlier commit, to run on the same libraries as this one."""
    subprocess.run(
        ["git", "archive", "--output", folder / "source.zip", "--prefix", "s/", commit], cwd=ROOT, check=True
    )
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", folder / "installed"]
    subprocess.run([*pip, folder / "source.zip"], check=True, capture_output=True)
    return folder / "installed"


def compare(timers: tuple[Timer, Timer], kind: str, counts: dict[str, tuple[int, int]], rounds: int) -> None:
    """All are timed in turn, so that a slow spell hits them alike. A ratio is the median of the rounds' ratios."""
    times = np.array(
        [
            [
                [timer(kind, name, count) for timer, count in zip(timers, pair, strict=True)]
                for name, pair in counts.items()
            ]
            for _ in range(rounds)
        ]
    )
    print(f"{kind:32}{'now, ms':>10}{'then, ms':>10}{'faster':>8}{'cost':>7}")
    for name, (now, then) in zip(counts, times.transpose(1, 2, 0), strict=True):
        faster, cost = np.median(then / now), np.median(now / times[:, 0, 0])
        print(f"{name:32}{1e3 * np.median(now):10.4g}{1e3 * np.median(then):10.4g}{faster:8.3g}{cost:7.2g}", flush=True)


def droplets(timers: tuple[Timer, Timer]) -> None:
    counts = {name: (3, 1 if "table" in name or "conduct" in name else 3) for name in workloads.DROPLETS}
    compare(timers, "droplet", counts, rounds=9)


def sweeps(timers: tuple[Timer, Timer]) -> None:
    """What the earlier commit runs case by case is timed there on a few cases."""
    counts = {name: (100_000, 100_000) if i < 2 else (10_000, 15) for i, name in enumerate(workloads.SWEEPS)}
    compare(timers, "sweep", counts, rounds=2)


def studies(timers: tuple[Timer, Timer]) -> None:
    compare(timers, "study", dict.fromkeys(workloads.STUDIES, (1, 1)), rounds=3)


def _time_and_memory(name: str, count: int) -> tuple[float, float]:
    warnings.simplefilter("ignore", sp.RangeWarning)
    taken = workloads.seconds(workloads.workload("sweep", name, count))
    return taken, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def memory() -> None:
    for name, count in (("n-dodecane", 1_000_000), ("conduction", 30_000)):
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            taken, megabytes = fresh.submit(_time_and_memory, name, count).result()
        print(f"{name}, {count:,} cases: {taken:.1f} s, {megabytes:.0f} MB at the peak", flush=True)


def agreement() -> None:
    rows = random_cases.paired_rows(2026, 50, 12, with_options=True)
    sweep = partial(sp.sweep, random_cases.BASE, rows, paired=True, workers=-1)
    fast, exact = sweep(engine="batch"), sweep(engine="reference", rtol=1e-8)
    ran, differing = (fast.stop_reason != "failed").sum(), (fast.stop_reason != exact.stop_reason).sum()
    print(f"{fast.batched.sum()} of the {ran} valid cases were batched; {differing} stop reasons differ")
    for name in (
        "lifetime",
        "wet_bulb_time",
        "relaxation_time",
        "evaporation_constant",
        "final_temperature",
        "distance",
    ):
        errors = abs(getattr(fast, name) - getattr(exact, name)) / (abs(getattr(exact, name)) + 1e-300)
        print(f"{name:22}", *(f"{np.nanquantile(errors, q):.1e}" for q in (0.5, 0.99, 1)), "(median, 99 %, worst)")


def main() -> None:
    timed, alone = {p.__name__: p for p in (droplets, sweeps, studies)}, {p.__name__: p for p in (memory, agreement)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[*timed, *alone])
    parser.add_argument("--beside", default=RELEASED, help="the commit to time beside this one")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", sp.RangeWarning)
    with tempfile.TemporaryDirectory() as folder:
        if timed.keys() & arguments.parts:
            timers = Timer(), Timer(install(arguments.beside, Path(folder)))
        for part in arguments.parts:
            timed[part](timers) if part in timed else alone[part]()


if __name__ == "__main__":
    main()
