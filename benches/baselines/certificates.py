"""Gives the bound of each job's certificate, by running the listings of docs/proof.md as they stand."""
import json
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np

manual: dict[str, Any] = {}
text = (Path(__file__).parents[2] / "docs/proof.md").read_text(encoding="utf-8")
for listing in re.findall(r"```python\n(.*?)```", text, re.S):
    exec(listing, manual)


def bound(job: dict[str, Any]) -> float:
    s = np.array(job["s"]) @ [1, 1j]
    return manual["check"](job["certificate"], s, np.eye(len(s)) - s.conj().T @ s)


json.dump([bound(job) for job in json.load(sys.stdin)], sys.stdout)
