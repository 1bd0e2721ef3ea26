"""Makes the tables of times for the README and docs/results.md."""

from collections.abc import Sequence

from results_data import Data, memory_of, score, short_name, table, time_of, times

from plots.phases import step_rows
from plots.results import BASELINES, Case, grouped
from plots.style import duration

STEPS = {
    "attributes": "prepares the attributes",
    "order": "finds the classes, and renumbers the nodes",
    "positions": "solves for the positions (step 2)",
    "edge_weights": "computes the edge costs (step 6)",
    "allocate": "allocates the matrices, and takes their page faults",
    "node_cost": "computes the local cost (step 3)",
    "propagate": "diffuses that cost (step 4)",
    "products": "multiplies the plan by graph 1 (step 7)",
    "cost_assembly": "multiplies by graph 2, and adds up the cost (step 7)",
    "sinkhorn_start": "takes the exponentials, and runs the first Sinkhorn iteration (step 8)",
    "sinkhorn": "runs the other Sinkhorn iterations (step 8)",
    "plan_update": "updates the plan (step 9)",
    "restore_order": "maps the plan back to the input's numbering",
}


def machine(data: Data) -> str:
    run = data.runs["ablation"]
    facts, calibration = run.context["machine"], run.context["calibration"][0]
    return (
        f"The machine is an {run.machine} with {facts['memory_bytes'] / 2**30:.0f} GiB. "
        f"Its STREAM triad reached {calibration['bytes_per_second'] / 1e9:.0f} GB/s,\nand its GEMM "
        f"{calibration['flops_per_second_f32'] / 1e9:.0f} GFLOP/s in f32.\n"
        f"The build is {run.builds[0]}, "
        f"with Kokkos {run.context['build']['libraries']['kokkos']}\n"
        f"and OpenBLAS's {facts['blas_kernel']} kernels."
    )


def by_size(cases: list[Case]) -> list[Case]:
    return sorted(cases, key=lambda case: ("size" in case.axes, case.problem["n1"]))


def limit_of(peer: Case) -> str:
    """Says which limit stopped another aligner."""
    exceeded = peer.first["exceeded"]
    if exceeded["resource"] == "time":
        return f"over {duration(exceeded['limit'])}"
    return f"over {exceeded['limit'] / 1e9:.0f} GB"


def headline(data: Data) -> str:
    def beside(ours: Case, method: str) -> str:
        wanted = (method, ours.axes["dataset"])
        for peer in data.runs["paper"].cases:
            if (peer.axes.get("method"), peer.axes.get("dataset")) != wanted:
                continue
            if not peer.measured:
                return limit_of(peer)
            return f"{duration(peer.seconds.value)} ({times(peer, ours)})"
        return "not run"

    rows = []
    for dataset in ("cora", "acm-dblp", "arxiv", "dbp15k-plain"):
        ours = data.ours_beside(data.find("paper", method="authors", dataset=dataset))
        own = [f"{ours.problem['n1']:,}", duration(ours.seconds.value)]
        rows.append([dataset, *own, beside(ours, "authors"), beside(ours, "parrot")])
    return table("Pair | Nodes | FastAlign | The authors' program | PARROT", rows)


def authors(data: Data) -> str:
    rows = []
    for theirs in by_size(data.cases("paper", method="authors")):
        ours = data.ours_beside(theirs)
        scores = [score(c, "mrr_both_ways") for c in (theirs, ours) if "mrr" in c.first]
        memory = f"{memory_of(theirs)}, {memory_of(ours)}"
        measured = [time_of(theirs), time_of(ours), times(theirs, ours), memory]
        rows.append([short_name(ours), *measured, ", ".join(scores)])
    return table("Pair | Theirs | Ours | Ratio | Memory: theirs, ours | MRR: theirs, ours", rows)


def baselines(data: Data) -> str:
    peers = [case for case in data.runs["paper"].cases if case.method in BASELINES]
    rows: list[Sequence[object]] = []
    for same in grouped(peers, short_name):
        ours = data.ours_beside(same[0])
        for case in (ours, *same):
            if case.measured:
                cells = [time_of(case), times(case, ours), memory_of(case), score(case)]
            else:
                cells = [limit_of(case), "", "", ""]
            rows.append([short_name(case), case.method if case.is_peer else "FastAlign", *cells])
    return table("Pair | Method | Time | Over FastAlign | Peak memory | MRR", rows)


def authors_over_parrot(data: Data) -> str:
    leads = []
    for parrot in data.cases("paper", method="parrot"):
        theirs = data.find("paper", method="authors", dataset=short_name(parrot))
        leads.append(f"{times(parrot, theirs)} on {short_name(parrot)}")
    return f"Their program's own lead over PARROT is {', '.join(leads)}."


def ladders_of(data: Data) -> list[list[Case]]:
    """Returns each dataset's cases of the ablation, in the order of the rungs."""
    cases = sorted(data.cases("ablation"), key=lambda case: case.first["rung"]["index"])
    return grouped(by_size(cases), short_name)


def rungs_of(data: Data) -> list[str]:
    return [case.first["rung"]["label"] for case in max(ladders_of(data), key=len)]


def ablation(data: Data) -> str:
    def cell(case: Case) -> str:
        seconds = case.seconds
        spread = max(seconds.high / seconds.value - 1, 1 - seconds.low / seconds.value)
        return duration(seconds.value) + (f" ±{spread:.0%}" if len(case.rows) > 1 else "")

    ladders = ladders_of(data)
    columns = [{case.first["rung"]["label"]: cell(case) for case in one} for one in ladders]
    rows = [[rung, *(column.get(rung, "") for column in columns)] for rung in rungs_of(data)]
    rows.append(["peak memory of the last", *(memory_of(ladder[-1]) for ladder in ladders)])
    return table(" | ".join(["Rung", *(short_name(ladder[0]) for ladder in ladders)]), rows)


def scalability_curves(data: Data) -> dict[str, list[Case]]:
    """Returns the cases of each variant by rising size, from the lowest rung of the ablation up."""
    variants: dict[str, dict[str, object]] = {
        "dense": {"products": "dense"},
        "+ sparsity": {"products": "library", "fusion": "off"},
        "+ fusion": {"products": "library", "fusion": "on"},
        "+ custom SpMM": {"classes": "off"},
        "the defaults": {"products": "blocked", "precision": "f32", "classes": None},
        "mixed precision": {"precision": "mixed"},
    }
    return {name: by_size(data.cases("scalability", **axes)) for name, axes in variants.items()}


def scalability(data: Data) -> str:
    curves = scalability_curves(data)
    cells = [
        {c.axes["size"]: f"{duration(c.seconds.value)}, {memory_of(c)}" for c in curve}
        for curve in curves.values()
    ]
    sizes = sorted({size for column in cells for size in column})
    rows = [[f"{size:,}", *(column.get(size, "") for column in cells)] for size in sizes]
    return table(" | ".join(["Nodes", *curves]), rows)


def large(data: Data) -> str:
    rows = [
        [f"{c.axes['size']:,}", time_of(c), memory_of(c), score(c)] for c in data.cases("large")
    ]
    return table("Nodes | Time | Peak memory | MRR", rows)


def sweep(data: Data) -> str:
    rows = []
    keys = ("device", "precision")
    for same in grouped(data.cases("sweep"), lambda case: tuple(case.axes[key] for key in keys)):
        guess, tuned = (same[0].first[f"{key}_block_width"] for key in ("guessed", "tuned"))
        fused = {case.axes["b_c"]: case for case in same if case.axes["fusion"] == "on"}
        best = min(fused.values(), key=lambda case: case.seconds.value)
        unfused = next(c for c in same if (c.axes["fusion"], c.axes["b_c"]) == ("off", tuned))
        loss = fused[tuned].seconds.value / best.seconds.value
        setting = [same[0].axes[key] for key in keys]
        measured = [time_of(fused[tuned]), times(unfused, fused[tuned])]
        rows.append([*setting, guess, tuned, best.axes["b_c"], f"{loss:.2f}×", *measured])
    return table(
        "Device | Precision | b_c: guess | tuned | fastest | Tuned over fastest | Time when tuned"
        " | Unfused over fused",
        rows,
    )


def steps(data: Data) -> str:
    ladder = next(one for one in ladders_of(data) if short_name(one[0]) == "acm-dblp")
    found = step_rows(ladder[-1], "")
    rows = [
        [f"`{row[1]}`", *(f"{x:.3f}" if x else "" for x in row[2:4]), STEPS[str(row[1])]]
        for row in found
    ]
    return table("Step | Seconds | Its floor | What it does", rows)


def spmm(data: Data) -> str:
    ours = data.find("paper", kernel="spmm", products="blocked")
    cases = {
        "Ours, blocked": ours,
        "Kokkos Kernels": data.find("paper", kernel="spmm", products="library"),
        "MKL": data.find("paper", kernel="spmm_mkl"),
    }
    rows = [[name, time_of(case), times(case, ours)] for name, case in cases.items()]
    return table("Product | Time | Over ours", rows)


def ranks(data: Data) -> str:
    alone = data.find("ranks", ranks=None)
    rows = [
        [
            f"{c.ranks} × {c.axes['threads']}",
            times(c, alone),
            f"{(c.median('communication_bytes') or 0) / 1e9:.2f} GB",
            memory_of(c),
        ]
        for c in data.cases("ranks")
    ]
    return table("Ranks × threads | Time over one rank's | Sent | Largest rank's memory", rows)


def threads(data: Data) -> str:
    commands = {
        "dataset": "acm-dblp",
        "exact": "--er 20000",
        "sparse": "--er 300000 --candidates 32",
    }
    rows = []
    for name, words in commands.items():
        two, many, most = (data.alignments[f"{name}-{count}"] for count in (2, 64, 128))
        bounds = [f"{two['work'] / run['span']:.0f}" for run in (many, most)]
        rows.append(
            [f"`{words}`", *bounds, f"{most['peak_rss_bytes'] / two['peak_rss_bytes']:.2f}×"]
        )
    return table("`align` | Bound on 64 threads | On 128 | Memory on 128 over that on 2", rows)
