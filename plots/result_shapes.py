"""Lists the fields that the report needs in a result file, a subset of docs/results.schema.json."""

from .documents import AMOUNT, COUNT, FLAG, NUMBER, POSITIVE, TEXT, number_rule, one_of

SECONDS_PER_UNIT = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}

ORIGIN = {
    "host_name?": TEXT,
    "date": TEXT,
    "machine": {
        "cpu": TEXT,
        "cores": COUNT,
        "l2_bytes": COUNT,
        "l3_bytes": COUNT,
        "memory_bytes": COUNT,
        "simd_target": TEXT,
        "gpu?": TEXT,
        "gpu_l2_bytes?": COUNT,
    },
    "build": {
        "version": TEXT,
        "commit": TEXT,
        "dirty": FLAG,
        "compiler": TEXT,
        "type": TEXT,
        "flags?": TEXT,
        "libraries?": {},
    },
    "calibration": [
        {
            "device?": TEXT,
            "threads": COUNT,
            "bytes_per_second": POSITIVE,
            "flops_per_second_f32": POSITIVE,
            "flops_per_second_f64": POSITIVE,
            "caches?": [{"name": TEXT, "bytes_per_second": POSITIVE}],
        }
    ],
    "cases": [TEXT],
}
PAPER = {
    "hardware": TEXT,
    "dataset": TEXT,
    "difference?": TEXT,
    **dict.fromkeys(("n1", "n2"), POSITIVE),
    **dict.fromkeys(("edges1", "edges2", "attributes"), COUNT),
    "accuracy": [{"method": TEXT, "hits_at_10": AMOUNT, "mrr": AMOUNT}],
    "runtime?": {
        "source": TEXT,
        "note": TEXT,
        "points": [{"method": TEXT, "seconds": POSITIVE, "mrr": AMOUNT}],
    },
}
ROW = {
    "name": TEXT,
    "kind": TEXT,
    "studies": [TEXT],
    "axes": {
        "threads": POSITIVE,
        "precision": TEXT,
        "device": TEXT,
        "size?": POSITIVE,
        "width?": POSITIVE,
        "kernel?": TEXT,
        "method?": TEXT,
        "preset?": TEXT,
    },
    "problem": {"label": TEXT, "split": TEXT, "stand_in?": TEXT},
    "rung?": {"index": COUNT, "label": TEXT},
    "paper?": PAPER,
    "skipped?": TEXT,
    "predicted_seconds?": AMOUNT,
    "exceeded?": {"resource": one_of("time", "memory"), "limit": POSITIVE},
    "peer?": {"about": {}},
    "error_occurred?": FLAG,
    "error_message?": TEXT,
}
MEASURED = {
    "real_time": POSITIVE,
    "time_unit": one_of(*SECONDS_PER_UNIT),
    "peak_rss_bytes": AMOUNT,
    **dict.fromkeys(("block_width?", "guessed_block_width?", "tuned_block_width?"), POSITIVE),
    "likwid?": {},
    "passes?": AMOUNT,
    "mrr?": AMOUNT,
    "problem": {
        "n1": POSITIVE,
        "n2": POSITIVE,
        **dict.fromkeys(("edges1", "edges2", "attributes?", "anchors?", "test_pairs?"), COUNT),
    },
}
DECLARED = dict.fromkeys(("bytes", "flops", "estimated_bytes"), AMOUNT)
SCORED = dict.fromkeys(
    ("hits_at_1", "hits_at_10", "mrr", "mrr_best_ties?", "mrr_worst_ties?"), AMOUNT
) | {
    f"{key}_both_ways{rule}?": AMOUNT
    for key in ("mrr", "hits_at_10")
    for rule in ("", "_best_ties")
}
ALIGNED = {
    **DECLARED,
    **dict.fromkeys(("seconds_fixed_cost", "seconds_cost_update", "seconds_sinkhorn"), AMOUNT),
    "steps": [{"name": TEXT, "seconds": AMOUNT, "bytes": AMOUNT, "flops": AMOUNT}],
    "convergence": [{"iteration": COUNT, "change": AMOUNT, "seconds?": POSITIVE, "mrr?": AMOUNT}],
}
MEASURED_BY_KIND = {"align": ALIGNED, "peer": {}}
RESULTS = {
    "context": {
        **ORIGIN,
        "command": [TEXT],
        "shards?": [ORIGIN],
        "pinning?": {},
        "suites?": [TEXT],
        "other_load?": AMOUNT,
        "num_cpus?": COUNT,
        "blas_threading?": {"model": TEXT, "most_threads": COUNT},
    },
    "warnings?": [TEXT],
    "benchmarks": [ROW],
    "fits": [
        {
            "axes": {},
            "time_exponent": number_rule("an exponent", -50, 50),
            "time_coefficient": NUMBER,
            "time_exponent_error?": AMOUNT,
            "memory_exponent": NUMBER,
        }
    ],
}
