"""Builds benchmark results with made-up numbers, so that the report's output is predictable."""

import json
from pathlib import Path

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
SPREAD = (1, 0.8, 1.25)
RUNGS = [
    ("dense", "dense", "off"),
    ("+ sparsity", "library", "off"),
    ("+ fusion", "library", "on"),
    ("+ custom SpMM", "blocked", "on"),
]
PAPER = {
    "source": "made up",
    "hardware": "Paper GPU",
    "dataset": "GGI",
    "difference": "ours is smaller",
    "n1": 11,
    "n2": 12,
    "edges1": 13,
    "edges2": 14,
    "attributes": 15,
    "accuracy": [
        {"method": "Weak", "hits_at_10": 0.9, "mrr": 0.3},
        {"method": "Strong", "hits_at_10": 0.8, "mrr": 0.7},
        {"method": "FastAlign", "hits_at_10": 0.94, "mrr": 0.88},
    ],
    "runtime": {
        "source": "Figure 1",
        "note": "Our reading is milliseconds.",
        "points": [{"method": "Strong", "seconds": 60, "mrr": 0.7}],
    },
}


def fixture(name):
    return json.loads((FIXTURES / f"{name}.json").read_text(encoding="utf-8"))


def case(study, seconds, *, label="Toy", extra=None, problem=None, mrr=0.8, factors=SPREAD, **axes):
    """Returns the result rows of one benchmark case, whose times are `factors` times `seconds`."""
    axes = {"precision": "f32", "device": "cpu", "b_c": "auto", "threads": 1, **axes}
    kind = "kernel" if "kernel" in axes else "align"
    size = axes.get("size", 1024)
    row = {
        "name": "/".join([kind, *(f"{axis}:{value}" for axis, value in axes.items())]),
        "kind": kind,
        "studies": [study],
        "axes": axes,
        "problem": {"label": label, "split": "random", **(problem or {})},
        "time_unit": "ms",
        **(extra or {}),
    }
    if "skipped" in row or "error_occurred" in row:
        return [{**row, "real_time": 0}]
    row["problem"] |= {"n1": size, "n2": size, "edges1": 5 * size, "edges2": 4 * size}
    row |= {"bytes": 4e9, "flops": 8e9, "estimated_bytes": 16 * size**2}
    row["peak_rss_bytes"] = 3e7 + 16 * size**2
    if isinstance(axes["b_c"], int):
        row["block_width"] = axes["b_c"]
    if kind == "align":
        row |= {"hits_at_1": 0.5, "hits_at_10": 0.9, "mrr": mrr}
        for phase, share in (("fixed_cost", 0.2), ("cost_update", 0.5), ("sinkhorn", 0.3)):
            row[f"seconds_{phase}"] = share * seconds
        row["steps"] = [
            {"name": "order", "seconds": 0.2 * seconds, "bytes": 0, "flops": 0},
            {"name": "products", "seconds": 0.5 * seconds, "bytes": 2e9, "flops": 5e9},
        ]
        row["convergence"] = [
            {"iteration": i, "change": 10.0**-i, "seconds": seconds * i / 4, "mrr": mrr * i / 4}
            for i in (1, 2, 3, 4)
        ]
    return [{**row, "real_time": 1000 * seconds * factor} for factor in factors]


def peer(study, method, seconds, **options):
    rows = case(study, seconds, method=method, **options)
    for row in rows:
        row |= {"kind": "peer", "peer": {"about": {"commit": "abc", "settings": {"alpha": 0.5}}}}
        for key in ("bytes", "flops", "estimated_bytes", "steps", "convergence"):
            row.pop(key, None)
        row["axes"].pop("b_c", None)
    return rows


def ladder(times, dataset="toy", **options):
    """Returns the result rows of an ablation with these step times. None marks a skipped step."""
    rows = []
    for index, (seconds, (label, products, fusion)) in enumerate(zip(times, RUNGS, strict=True)):
        extra = {"rung": {"index": index, "label": label}}
        if seconds is None:
            extra["skipped"] = "too large for memory"
        axes = {"dataset": dataset, "products": products, "fusion": fusion}
        rows += case("ablation", seconds, extra=extra, **axes, **options)
    return rows


def results(*cases, cpu="Toy CPU", fits=()):
    """Returns a result file from a machine with 10 GB/s, 100 GFLOP/s, 1 MiB L2 and 32 MiB L3."""
    rows = [row for rows in cases for row in rows]
    context = fixture("results-v1")["context"]
    context["machine"] |= {"cpu": cpu, "l2_bytes": 2**20, "l3_bytes": 2**25}
    context["calibration"][0] |= {"bytes_per_second": 1e10, "flops_per_second_f32": 1e11}
    context["cases"] = list(dict.fromkeys(row["name"] for row in rows))
    return {"context": context, "benchmarks": rows, "fits": list(fits)}
