"""Fills the marked blocks of the README and docs/results.md, and draws their pictures."""

import argparse
import hashlib
import json
import re
import sys
from pathlib import Path
from typing import Any

import results_accuracy
import results_speed
from results_data import Data
from results_pictures import PICTURES

from plots import style
from plots.documents import Json

PAGES = ("README.md", "docs/results.md")
FOLDER = "docs/results"
# The block <!-- results: NAME --> holds what the function NAME of one of these modules returns.
BLOCKS = vars(results_speed) | vars(results_accuracy)
BLOCK = re.compile(r"(<!-- results: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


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


def take(source: Path, folder: Path) -> None:
    """Keeps what ci/measure wrote, without the host's name or paths."""
    documents = {
        path.stem: without_paths(json.loads(path.read_text()))
        for path in sorted(source.glob("*.json"))
    }
    folder.mkdir(exist_ok=True)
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
