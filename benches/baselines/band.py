"""One feed for a band by SciPy's SLSQP from random starts: two clusters, equal powers to 1 dB."""
import json
import sys
import time
from typing import Any

import numpy as np
import scipy.optimize as so

from oracle import operators

STARTS = 20


def worst_efficiency(job: dict[str, Any]) -> dict[str, float | None]:
    request, all_s = job["request"], np.array(job["s"]) @ [1, 1j]
    n = all_s.shape[1]
    G, K = map(np.array, zip(*(operators(S, np.eye(n) - S.conj().T @ S, request["basis"]) for S in all_s)))
    member = np.array([[port + 1 in cluster for port in range(n)] for cluster in request["clusters"]])
    counted = np.ones((2, 2)) if request["objective"] == "coherent" else np.eye(2)

    def room(v: np.ndarray) -> np.ndarray:
        x = member * (v[:n] + 1j * v[n:-1])
        P, incident = (x.conj() @ A @ x.T for A in (G, K))
        own = P.diagonal(axis1=1, axis2=2).real
        efficiency = (P * counted).sum((1, 2)).real / (incident * counted).sum((1, 2)).real
        ratio_db = 10 * np.log10(own[:, 1] / own[:, 0])
        return np.r_[efficiency - v[-1], request["maxEcc"] - abs(P[:, 0, 1]) ** 2 / own.prod(1), 1 - ratio_db, 1 + ratio_db]

    rng, found, start = np.random.default_rng(0), [], time.perf_counter()
    for _ in range(STARTS):
        result = so.minimize(lambda v: -v[-1], np.r_[rng.normal(size=2 * n), 0], jac=lambda v: -np.eye(len(v))[-1], method="SLSQP",
                             constraints=dict(type="ineq", fun=room), options=dict(maxiter=200, ftol=1e-10))
        if room(result.x).min() > -1e-8: found.append(result.x[-1])
    return {"efficiency": max(found, default=None), "ms": 1000 * (time.perf_counter() - start)}


json.dump([worst_efficiency(job) for job in json.load(sys.stdin)], sys.stdout)
