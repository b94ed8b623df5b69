"""Gives the median time of reading, and a value to compare."""

import json
import statistics
import sys
import time
from typing import Any, Callable

import numpy as np
import skrf

RUNS = 5
FREE_SPACE_OHMS = 376.730313
INCIDENT_WATTS = 0.5


def timed(read: Callable[[], Any]) -> tuple[float, Any]:
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        result = read()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times), result


def touchstone(paths: list[str]) -> tuple[float, float]:
    ms, network = timed(lambda: skrf.Network(paths[0]))
    return ms, network.s[-1, 1, 2].real


def header_lines(path: str) -> int:
    with open(path) as file:
        return next(number for number, line in enumerate(file, 1) if "Re(E_Theta)" in line)


def total_efficiency(rows: np.ndarray) -> float:
    """By the trapezoid rule; the files repeat the seam at 360 degrees."""
    phi, theta = (np.radians(np.unique(rows[:, column])) for column in (0, 1))
    power = (rows[:, 2:] ** 2).sum(axis=1).reshape(len(phi), len(theta))
    return np.trapezoid(np.trapezoid(power * np.sin(theta), theta), phi) / (2 * FREE_SPACE_OHMS * INCIDENT_WATTS)


def patterns(paths: list[str]) -> tuple[float, float]:
    skipped = [header_lines(path) for path in paths]
    ms, tables = timed(lambda: [np.loadtxt(path, skiprows=lines) for path, lines in zip(paths, skipped)])
    return ms, sum(map(total_efficiency, tables))


job = json.load(sys.stdin)
ms, value = {"touchstone": touchstone, "patterns": patterns}[job["kind"]](job["paths"])
json.dump({"ms": ms, "value": float(value)}, sys.stdout)
