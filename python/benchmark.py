"""Prints what a call costs beyond its search: the median and the worst of several."""

import statistics
import time

import numpy as np
import pandas as pd

import f2rp

for jobs, calls in ((10, 30), (100_000, 3)):
    frame = pd.DataFrame(np.random.default_rng(1).integers(1, 100, (jobs, 5)), columns=["p", "q", "alpha", "beta", "own"])
    frame["q"] /= 10
    frame["id"] = range(jobs)
    for table in (frame, frame.to_dict("records")):
        costs = []
        for _ in range(calls):
            result = None
            began = time.perf_counter()
            result = f2rp.solve(table, initial_resource=10**7)
            costs.append(1000 * (time.perf_counter() - began - result.seconds))
        began = time.perf_counter()
        print(f"listing {len(result.schedule)} jobs: {1000 * (time.perf_counter() - began):.0f} ms")
        print(f"{jobs} jobs, {type(table).__name__}: {statistics.median(costs):.0f} ms, at worst {max(costs):.0f} ms")
