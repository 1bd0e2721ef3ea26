"""Each marked block of the README and docs/results.md, from the files of docs/results/."""

import json
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from plots.claims import claims
from plots.documents import Json
from plots.phases import step_rows
from plots.results import Case, Run, grouped, unique
from plots.style import duration


class Data:
    def __init__(self, folder: Path) -> None:
        documents = {
            path.stem: json.loads(path.read_text(encoding="utf-8"))
            for path in sorted(folder.glob("*.json"))
        }
        self.alignments: dict[str, Json] = documents.pop("alignments")
        self.runs = {name: Run(document) for name, document in documents.items()}
        # These studies may be of another commit, which their blocks name.
        apart = ("paper", "scalability")
        origins = {(r.machine, *r.builds) for name, r in self.runs.items() if name not in apart}
        if len(origins) != 1 or any(run.context["build"]["dirty"] for run in self.runs.values()):
            raise ValueError(
                f"the results must be of one machine and one commit, but are of {origins}"
            )
        self.claims = claims(self.runs["paper"]).rows

    def cases(self, name: str) -> list[Case]:
        return [case for case in self.runs[name].cases if case.measured]

    def find(self, name: str, **axes: object) -> Case:
        """An axis that is None must be absent."""
        return next(c for c in self.cases(name) if all(c.axes.get(k) == v for k, v in axes.items()))


def table(headings: str, rows: Iterable[Sequence[object]]) -> str:
    lines = [headings.split(" | "), ["---"] * len(headings.split(" | ")), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def time_of(case: Case) -> str:
    median, low, high = (
        duration(t) for t in (case.seconds.value, case.seconds.low, case.seconds.high)
    )
    return f"{median} ({low} to {high})" if len(case.rows) > 1 else median


def memory_of(case: Case) -> str:
    return f"{case.measurement('peak_rss_bytes').value / 1e9:.2f} GB"


def score(case: Case, key: str = "mrr") -> str:
    return f"{case.measurement(key).value:.3f}"


def times(slow: Case, fast: Case) -> str:
    ratio = slow.seconds.value / fast.seconds.value
    return f"{ratio:,.0f}×" if ratio >= 20 else f"{ratio:.1f}×"


def name_of(case: Case) -> str:
    return case.label + (" †" if case.problem.get("chose_defaults") else "")


def machine(data: Data) -> str:
    run = data.runs["speed"]
    facts, calibration = run.context["machine"], run.context["calibration"][0]
    return (
        f"The machine is an {run.machine} with {facts['memory_bytes'] / 2**30:.0f} GiB, "
        f"whose triad reached {calibration['bytes_per_second'] / 1e9:.0f} GB/s.\n"
        f"The build is {run.builds[0]}, "
        f"with Kokkos {run.context['build']['libraries']['kokkos']} "
        f"and OpenBLAS's {facts['blas_kernel']} kernels."
    )


def headline(data: Data) -> str:
    claimed = {row[0]: row for row in data.claims}
    ours, authors = (
        data.find("paper", dataset="acm-dblp", **axes)
        for axes in ({"preset": "parrot", "classes": None}, {"method": "authors"})
    )
    million = data.find("large", size=1000000)
    names = ("Faster than PARROT on a CPU", "MRR on Cora", "MRR on ACM-DBLP with fair ties")
    rows: list[Sequence[object]] = [
        [
            "Time on ACM-DBLP",
            claimed["Time on ACM-DBLP"][3],
            f"{duration(ours.seconds.value)} and {memory_of(ours)}",
            "",
        ],
        [
            "The authors' program, on those two cores",
            "",
            f"{duration(authors.seconds.value)}, which is {times(authors, ours)} ours",
            "",
        ],
        *(
            [name, claimed[name][3], claimed[name][4], claimed[name][1]]
            for name in (*names, "MRR on DBP15K", "Faster than PARROT on a GPU")
        ),
        [
            "A million random nodes, with `--candidates 32`",
            "",
            f"{duration(million.seconds.value)} and {memory_of(million)}",
            "",
        ],
    ]
    return table("Claim | The paper | Here, on two cores | Verdict", rows)


def all_claims(data: Data) -> str:
    rows = [
        [*(row[i] for i in (0, 2, 3, 4, 1, 6)), "" if row[7] is None else f"{row[7]:.3f}"]
        for row in data.claims
        if row[1] != "not run"
    ]
    absent = ", ".join(unique(str(row[2]) for row in data.claims if row[1] == "not run"))
    run = data.runs["paper"]
    return (
        table("Claim | Where | The paper | Here | Verdict | Why | Our defaults", rows)
        + f"\n\nOther claims, of {absent}, were not run."
        + f"\nThese were measured on an {run.machine}, with {run.builds[0]}."
    )


def beside_authors(data: Data) -> str:
    cases = data.cases("paper")
    rows = []
    for theirs in (case for case in cases if case.axes.get("method") == "authors"):
        ours = next(
            case
            for case in cases
            if case.label == theirs.label
            and (case.axes.get("preset"), case.axes.get("products")) == ("parrot", "blocked")
            and "classes" not in case.axes
        )
        scores = [score(c, "mrr_both_ways") if "mrr" in c.first else "" for c in (theirs, ours)]
        memory = f"{memory_of(theirs)}, {memory_of(ours)}"
        measured = [time_of(theirs), time_of(ours), times(theirs, ours), memory]
        rows.append([ours.label, *measured, ", ".join(filter(None, scores))])
    return table("Pair | Theirs | Ours | Ratio | Memory: theirs, ours | MRR: theirs, ours", rows)


def speed(data: Data) -> str:
    rows = [
        [
            case.label,
            "32 candidates" if case.is_approximate else case.axes["precision"],
            time_of(case),
            memory_of(case),
            score(case),
        ]
        for case in data.cases("speed") + data.cases("large")
    ]
    return table("Problem | Variant | Time | Peak memory | MRR", rows)


def steps(data: Data) -> str:
    found = step_rows(data.find("speed", dataset="acm-dblp", precision="f32"), "")
    rows = [[f"`{row[1]}`", f"{row[2]:.3f}", f"{row[3]:.3f}"] for row in found if row[3]]
    return table("Step | Seconds | Its floor", rows)


def spmm(data: Data) -> str:
    ours = data.find("spmm", products="blocked")
    names = {"blocked": "Ours, blocked", "library": "Kokkos Kernels", None: "MKL"}
    rows = [[names[c.axes.get("products")], time_of(c), times(c, ours)] for c in data.cases("spmm")]
    return table("Product | Time | Over ours", rows)


def ablation(data: Data) -> str:
    ladders = grouped(data.cases("ablation"), lambda case: case.label)
    rungs = unique(
        case.first["rung"]["label"]
        for case in sorted(ladders[0], key=lambda c: c.first["rung"]["index"])
    )
    seconds = [
        {case.first["rung"]["label"]: time_of(case) for case in ladder} for ladder in ladders
    ]
    rows = [[rung, *(one.get(rung, "not run") for one in seconds)] for rung in rungs]
    return table(" | ".join(["Rung", *(ladder[0].label for ladder in ladders)]), rows)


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
    cases = sorted(data.cases("scalability"), key=lambda case: case.axes["size"])
    return {
        name: [c for c in cases if all(c.axes.get(k) == v for k, v in axes.items())]
        for name, axes in variants.items()
    }


def scalability(data: Data) -> str:
    curves = scalability_curves(data)
    cells = [
        {case.axes["size"]: f"{time_of(case)}, {memory_of(case)}" for case in curve}
        for curve in curves.values()
    ]
    sizes = sorted({size for column in cells for size in column})
    rows = [[f"{size:,}", *(column.get(size, "") for column in cells)] for size in sizes]
    run = data.runs["scalability"]
    return (
        table(" | ".join(["Nodes", *curves]), rows)
        + f"\n\nThese were measured on an {run.machine}, with {run.builds[0]},"
        + f"\nand OpenBLAS's {run.context['machine']['blas_kernel']} kernels."
    )


def portable(data: Data) -> str:
    pairs = grouped(data.cases("portable"), lambda case: (case.label, case.axes["precision"]))
    rows = [
        [cpu.label, cpu.axes["precision"], time_of(cpu), time_of(other), times(other, cpu)]
        for cpu, other in pairs
    ]
    return table("Dataset | Precision | `cpu` | `portable` | Ratio", rows)


def accuracy(data: Data) -> str:
    rows = [
        [
            *(name_of(exact), score(exact, "hits_at_10"), score(exact)),
            f"{score(exact, 'mrr_worst_ties')} to {score(exact, 'mrr_best_ties')}",
            *(score(sparse), score(sparse, "candidate_recall")),
        ]
        for exact, sparse in grouped(data.cases("accuracy"), lambda case: case.label)
    ]
    return table(
        "Dataset | Hits@10 | MRR | MRR, worst to best ties | MRR, 32 candidates | Their recall",
        rows,
    )


def beside_peers(data: Data, name: str, key: str, heading: str) -> str:
    rows = [
        [
            name_of(c),
            c.method,
            time_of(c),
            times(c, same[0]),
            memory_of(c),
            score(c, key),
        ]
        for same in grouped(data.cases(name), lambda case: case.label)
        for c in same
    ]
    return table(f"Dataset | Method | Time | Over FastAlign | Peak memory | {heading}", rows)


def refine(data: Data) -> str:
    rows = [
        [
            name,
            score(data.find("accuracy", dataset=name, candidates=None)),
            f"{data.alignments[f'refine-{name}']['metrics']['mrr']:.3f}",
        ]
        for name in ("acm-dblp", "acm-dblp-plain")
    ]
    return table("Dataset | MRR | With `--refine 1`", rows)


def ranks(data: Data) -> str:
    rows = [
        [
            f"{c.ranks} × {c.axes['threads']}",
            time_of(c),
            f"{(c.median('communication_bytes') or 0) / 1e9:.2f} GB",
            memory_of(c),
        ]
        for c in data.cases("ranks")
    ]
    return table("Ranks × threads | Time | Sent | Largest rank's memory", rows)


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


BLOCKS: dict[str, Callable[[Data], str]] = {
    **{make.__name__: make for make in (machine, headline, speed, steps, spmm, ablation)},
    **{make.__name__: make for make in (scalability, portable, accuracy, refine, ranks, threads)},
    "claims": all_claims,
    "authors": beside_authors,
    "peers": lambda data: beside_peers(data, "peers", "mrr", "MRR"),
    "unanchored": lambda data: beside_peers(
        data, "unanchored", "one_to_one_accuracy", "Right, one to one"
    ),
}
