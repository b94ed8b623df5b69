"""Times SciPy's SLSQP on each job."""
import json
import sys
import time
from typing import Any

import numpy as np

from oracle import multistart, operators


def run(job: dict[str, Any]) -> dict[str, float | None]:
    s = np.array(job["s"]) @ [1, 1j]
    request = job["request"]
    clusters = [[port - 1 for port in ports] for ports in request["clusters"]]
    ratios = request.get("powerRatios", [1] * len(clusters))
    mutual = request.get("mutual") and (request["mutual"]["beta"], request["mutual"]["gamma"])
    times = []
    for _ in range(job["repeats"]):
        began = time.perf_counter()
        forms = operators(s, np.eye(len(s)) - s.conj().T @ s, request["basis"])
        efficiency, _, _ = multistart(*forms, clusters, ratios, request.get("maxEcc", 1), job["starts"], mutual=mutual)
        times.append(1e3 * (time.perf_counter() - began))
    return {"efficiency": efficiency, "ms": float(np.median(times))}


json.dump([run(job) for job in json.load(sys.stdin)], sys.stdout)
