"""Times the CVXPY prototype of the moment bound on each job."""
import json
import sys
import time
from typing import Any

import numpy as np

from oracle import operators, second_bound


def run(job: dict[str, Any]) -> dict[str, float]:
    s = np.array(job["s"]) @ [1, 1j]
    request = job["request"]
    clusters = [[port - 1 for port in cluster] for cluster in request["clusters"]]
    began = time.perf_counter()
    forms = operators(s, np.eye(len(s)) - s.conj().T @ s, request["basis"])
    bound = second_bound(*forms, clusters, request["powerRatios"], request["maxEcc"])
    return {"bound": bound, "ms": 1e3 * (time.perf_counter() - began)}


jobs = json.load(sys.stdin)
run(jobs[0])  # The first call loads CVXPY.
json.dump([run(job) for job in jobs], sys.stdout)
