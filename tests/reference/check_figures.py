"""The check's figures for the CST bow-tie set, with NumPy and scikit-rf alone.

python3 tests/reference/check_figures.py FOLDER > tests/data/bowtie-figures.json
"""

import json
import sys
from pathlib import Path

import numpy as np
import skrf
from scipy.integrate import quad, simpson

PORTS = 11
HERTZ = 5e9
INCIDENT_WATTS = 0.5
ENVIRONMENT = {"xprDb": 6, "vertical": {"meanDeg": 20, "spreadDeg": 20}, "horizontal": {"meanDeg": 30, "spreadDeg": 40}}
THETA = np.radians(np.arange(0, 181, 2))
PAIRS = np.triu_indices(PORTS, 1)


def read_field(path: Path) -> np.ndarray:
    """r·E as [φ, θ, component], without the repeated seam."""
    rows = np.loadtxt(path.read_text().split("Im(E_Phi):")[1].splitlines())
    return (rows[:, 2::2] + 1j * rows[:, 3::2]).reshape(181, len(THETA), 2)[:-1]


def overlaps(fields: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """By Simpson's rule, with weights[θ, component]."""
    rings = np.einsum("mptc,nptc,tc->mnt", fields.conj(), fields, weights) * np.radians(2)
    return simpson(rings * np.sin(THETA), x=THETA) / (2 * 376.730313 * INCIDENT_WATTS)


def density(elevation: dict[str, float]) -> np.ndarray:
    def shape(theta: np.ndarray) -> np.ndarray:
        return np.exp(-((90 - np.degrees(theta) - elevation["meanDeg"]) ** 2) / (2 * elevation["spreadDeg"] ** 2))

    return shape(THETA) / quad(lambda theta: 2 * np.pi * shape(theta) * np.sin(theta), 0, np.pi)[0]


def correlations(covariance: np.ndarray) -> dict[str, np.ndarray]:
    gains = np.diag(covariance).real
    ecc = (abs(covariance) ** 2 / np.outer(gains, gains))[PAIRS]
    return {"ecc": ecc, "diversityGain": 10 * np.sqrt(1 - ecc), "meanEffectiveGainDb": 10 * np.log10(gains)}


def of_gamma(gamma: np.ndarray) -> dict[str, np.ndarray]:
    multiplexing = np.linalg.det(gamma).real ** (1 / PORTS)
    return {"totalEfficiency": np.diag(gamma).real, "multiplexingEfficiency": multiplexing, **correlations(gamma / 2)}


def db(amplitude: np.ndarray) -> np.ndarray:
    return 20 * np.log10(abs(amplitude))


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    network = skrf.Network(str(folder / "MWS-run-0001.s11p"))
    s = network.s[np.flatnonzero(np.isclose(network.f, HERTZ))[0]]
    fields = np.array([read_field(folder / f"farfield_source_(f=5)_[{port + 1}].ffs") for port in range(PORTS)])
    waves = np.arange(1, PORTS + 1) * np.exp(1j * np.arange(PORTS))
    accepted = np.eye(PORTS) - s.conj().T @ s
    gamma = overlaps(fields, np.ones((len(THETA), 2)))
    xpr = 10 ** (ENVIRONMENT["xprDb"] / 10)
    arriving = np.array([xpr * density(ENVIRONMENT["vertical"]), density(ENVIRONMENT["horizontal"])]).T / (1 + xpr)
    singular = np.linalg.svd(s, compute_uv=False)
    groups = {
        "s-parameters": {
            "returnLossDb": -db(np.diag(s)),
            "isolationDb": -np.maximum(db(s), db(s.T))[PAIRS],
            "capacityLoss": -np.log2(np.linalg.det(accepted).real),
            "bestTarcDb": db(singular[-1]),
            "worstTarcDb": db(singular[0]),
            "tarcDb": db(np.linalg.norm(s @ waves) / np.linalg.norm(waves)),
            "activeSDb": db(s @ waves / waves),
            **of_gamma(accepted),
        },
        "patterns": {"radiationEfficiency": (np.diag(gamma) / np.diag(accepted)).real, **of_gamma(gamma)},
        "weighted": correlations(overlaps(fields, 4 * np.pi * arriving)),
    }
    rounded = {
        group: {name: np.round(np.atleast_1d(values), 8).tolist() for name, values in figures.items()}
        for group, figures in groups.items()
    }
    print(json.dumps({"environment": ENVIRONMENT, "waves": [[a.real, a.imag] for a in waves], **rounded}))
