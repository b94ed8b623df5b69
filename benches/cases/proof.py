"""Times the CVXPY prototype, and checks certificates with the listings of docs/proof.md. JSON in, JSON out."""
import json, pathlib, re, sys, time
import numpy as np

root = pathlib.Path(__file__).parents[2]
sys.path.insert(0, str(root / "benches"))
from oracle import operators, second_bound

manual = {}
for listing in re.findall(r"```python\n(.*?)```", (root / "docs/proof.md").read_text(encoding="utf-8"), re.S):
    exec(listing, manual)


def matrices(job):
    S = np.array(job["s"]) @ [1, 1j]
    return S, np.eye(len(S)) - S.conj().T @ S


def prototype(job):
    request = job["request"]
    clusters = [[port - 1 for port in cluster] for cluster in request["clusters"]]
    start = time.perf_counter()
    bound = second_bound(*operators(*matrices(job), request["basis"]), clusters, request["powerRatios"], request["maxEcc"])
    return {"bound": bound, "ms": 1000 * (time.perf_counter() - start)}


jobs = json.load(sys.stdin)
prototype(jobs["timed"][0])  # The first call loads CVXPY.
json.dump({
    "timed": [prototype(job) for job in jobs["timed"]],
    "checked": [manual["check"](job["certificate"], *matrices(job)) for job in jobs["checked"]],
}, sys.stdout)
