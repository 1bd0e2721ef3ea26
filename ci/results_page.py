"""Fills the marked blocks of the README and docs/results.md, and draws their pictures."""

import argparse
import hashlib
import json
import re
import sys
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from results_tables import BLOCKS, Data, scalability_curves

from plots import style
from plots.ablation import ablation
from plots.content import Chart
from plots.documents import Json

PAGES = ("README.md", "docs/results.md")
FOLDER = "docs/results"
BLOCK = re.compile(r"(<!-- results: ([\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)


def without_paths(value: Any) -> Any:
    """Also rounds, since six digits are more than any of these figures holds."""
    if isinstance(value, dict):
        return {key: without_paths(item) for key, item in value.items()}
    if isinstance(value, list):
        return [without_paths(item) for item in value]
    if isinstance(value, str):
        return re.sub(r"(?<![\w.)$])/(?:[\w.+-]+/)+", "", value)
    return float(f"{value:.6g}") if isinstance(value, float) else value


def bench_text(document: Json) -> str:
    document["context"] |= {"host_name": "", "executable": "fastalign"}
    for shard in document["context"].get("shards", []):
        shard["host_name"] = ""
    for row in document["benchmarks"]:
        if row["repetition_index"] > 0:
            row.pop("paper", None)
            row |= {key: [] for key in ("convergence", "checks") if key in row}
    rows = ",\n".join(json.dumps(row, ensure_ascii=False) for row in document.pop("benchmarks"))
    return f'{json.dumps(document, ensure_ascii=False)[:-1]},\n"benchmarks": [\n{rows}]}}\n'


def bears_on_a_claim(row: Json) -> bool:
    """The paper's suite has hundreds of other cases, which the pages do not show."""
    is_at_our_defaults = re.match(r"align/dataset:[\w-]+/products:blocked/fusion:on", row["name"])
    is_scored = (
        is_at_our_defaults and "accuracy" in row["studies"] and "candidates" not in row["name"]
    )
    return bool(row.get("settles_claim") or is_scored) and not row.get("skipped")


def take(source: Path, folder: Path) -> None:
    """Keeps what ci/measure wrote, without the host's name or paths."""
    documents = {
        path.stem: without_paths(json.loads(path.read_text()))
        for path in sorted(source.glob("*.json"))
    }
    folder.mkdir(exist_ok=True)
    if paper := documents.get("paper"):
        paper["benchmarks"] = list(filter(bears_on_a_claim, paper["benchmarks"]))
    aligned = {}
    for name, document in documents.items():
        if "benchmarks" in document:
            (folder / f"{name}.json").write_text(bench_text(document), encoding="utf-8")
        elif name.startswith("align-"):
            own = name.removeprefix("align-")
            kept = {
                key: document[key]
                for key in ("problem", "config", "seconds", "peak_rss_bytes", "metrics")
            }
            aligned[own] = kept | documents.get(f"span-{own}", {})
    lines = ",\n".join(
        f"{json.dumps(name)}: {json.dumps(one, ensure_ascii=False)}"
        for name, one in aligned.items()
    )
    if aligned:
        (folder / "alignments.json").write_text(f"{{\n{lines}}}\n", encoding="utf-8")


def draw_ablation(data: Data) -> Figure:
    return next(part for part in ablation(data.runs["ablation"]) if isinstance(part, Chart)).figure


def draw_scalability(data: Data) -> Figure:
    (figure,), (time, memory) = style.panels(2, 3.6, 2)
    entries = []
    for index, (name, curve) in enumerate(scalability_curves(data).items()):
        sizes = [case.axes["size"] for case in curve]
        seconds = [case.seconds for case in curve]
        peaks = [case.measurement("peak_rss_bytes").times(1e-9) for case in curve]
        entries.append((style.series(time, sizes, seconds, **style.look(index)), name))
        style.series(memory, sizes, peaks, **style.look(index))
    for axes, label in ((time, "time (s)"), (memory, "peak memory (GB)")):
        axes.set(xlabel="nodes in each graph", ylabel=label)
        style.log_axis(axes, "x", (2500, 5000, 10000, 20000, 50000))
        style.log_axis(axes, "y")
    style.legend(memory, entries)
    return figure


# Each picture docs/NAME.png is drawn from docs/results/NAME.json.
PICTURES = {"ablation": draw_ablation, "scalability": draw_scalability}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--take", type=Path, help="first take the result files of this folder")
    parser.add_argument("--check", action="store_true", help="change nothing, and fail if it would")
    parser.add_argument("--root", type=Path, default=Path(__file__).resolve().parents[1])
    flags = parser.parse_args()
    if flags.take:
        take(flags.take, flags.root / FOLDER)
    data = Data(flags.root / FOLDER)
    stale = []
    for name in PAGES:
        text = (flags.root / name).read_text(encoding="utf-8")
        fresh = BLOCK.sub(lambda block: f"{block[1]}{BLOCKS[block[2]](data)}\n{block[3]}", text)
        if fresh != text:
            stale.append(name)
            if not flags.check:
                (flags.root / name).write_text(fresh, encoding="utf-8")
    for name, draw in PICTURES.items():
        # Pixels differ between releases of matplotlib, so a picture holds the hash of its data.
        stamp = hashlib.sha256((flags.root / FOLDER / f"{name}.json").read_bytes()).hexdigest()
        picture = flags.root / f"docs/{name}.png"
        if picture.exists() and stamp.encode() in picture.read_bytes():
            continue
        stale.append(f"docs/{name}.png")
        if not flags.check:
            style.use_style()
            draw(data).savefig(picture, dpi=110, metadata={"Source": stamp})
    for name in stale:
        print(
            f"{name} disagrees with {FOLDER}: run make results" if flags.check else f"Wrote {name}"
        )
    return int(flags.check and bool(stale))


if __name__ == "__main__":
    sys.exit(main())
