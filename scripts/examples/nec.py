"""Runs nec2c on a multi-port wire model and returns its S-parameters and embedded patterns."""

import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

REFERENCE_OHMS = 50.0
FREE_SPACE_OHMS = 376.730313
STEP_DEGREES = 10
THETA = np.radians(np.arange(0, 181, STEP_DEGREES))
PHI = np.radians(np.arange(0, 360, STEP_DEGREES))

Point = tuple[float, float, float]


@dataclass
class Wire:
    """In metres. A wire with a port is fed at its middle segment."""

    start: Point
    end: Point
    segments: int
    radius: float
    port: bool = False


def deck(wires: list[Wire], megahertz: float) -> str:
    """One run per port, with 1 V at that port and the others shorted."""
    cards = ["CE"]
    for tag, wire in enumerate(wires, 1):
        cards.append(f"GW {tag} {wire.segments} " + " ".join(f"{x:.7f}" for x in (*wire.start, *wire.end, wire.radius)))
    # EK is the extended thin-wire kernel.
    cards += ["GE 0", "EK", f"FR 0 1 0 0 {megahertz} 0"]
    for tag, wire in enumerate(wires, 1):
        if wire.port:
            cards.append(f"EX 0 {tag} {wire.segments // 2 + 1} 0 1 0")
            cards.append(f"RP 0 {len(THETA)} {len(PHI)} 1000 0 0 {STEP_DEGREES} {STEP_DEGREES}")
    return "\n".join([*cards, "EN", ""])


def table(report: str, title: str, rows: int) -> np.ndarray:
    """The last four columns of the table under `title`."""
    lines = (line.split() for line in report.split(title)[1].splitlines())
    return np.array([words[-4:] for words in lines if len(words) > 9 and words[0][0].isdigit()][:rows], float)


def solve(wires: list[Wire], megahertz: float) -> tuple[np.ndarray, np.ndarray]:
    """S, and F[port, component, θ, φ] scaled so that ∮ |F|² dΩ is the port's total efficiency."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "in").write_text(deck(wires, megahertz))
        subprocess.run(["nec2c", "-i", "in", "-o", "out"], cwd=folder, check=True)
        reports = (Path(folder) / "out").read_text().split("ANTENNA INPUT PARAMETERS")[1:]
    ends = np.cumsum([wire.segments for wire in wires])
    feeds = [end - 1 - wire.segments // 2 for end, wire in zip(ends, wires) if wire.port]
    currents, fields = [], []
    for report in reports:
        currents.append(table(report, "CURRENTS AND LOCATION", ends[-1])[feeds, :2] @ [1, 1j])
        rows = table(report, "RADIATION PATTERNS", len(THETA) * len(PHI))
        field = rows[:, 0::2] * np.exp(1j * np.radians(rows[:, 1::2]))
        fields.append(field.reshape(len(PHI), len(THETA), 2).T)
    # NEC's point matching is not quite reciprocal.
    y = (np.array(currents) + np.array(currents).T) / 2
    one = np.eye(len(feeds))
    s = np.linalg.solve(one + REFERENCE_OHMS * y, one - REFERENCE_OHMS * y)
    volts_per_wave = np.sqrt(REFERENCE_OHMS) * (one + s)
    return s, np.einsum("mctp,mn->nctp", np.array(fields), volts_per_wave) / np.sqrt(FREE_SPACE_OHMS)


def radiation_matrix(patterns: np.ndarray) -> np.ndarray:
    """Γ_mn = ∮ F_m* · F_n dΩ, with weights in θ that are exact for each cos kθ of the grid."""
    orders = np.arange(len(THETA))
    moments = [2 / (1 - k * k) if k % 2 == 0 else 0 for k in orders]
    weights = np.linalg.solve(np.cos(np.outer(orders, THETA)), moments) * 2 * np.pi / len(PHI)
    return np.einsum("mctp,nctp,t->mn", patterns.conj(), patterns, weights)
