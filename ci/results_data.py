"""Loads the result files of docs/results/, and formats their measurements for Markdown tables."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path

from plots.claims import claims
from plots.documents import Json
from plots.results import Case, Run
from plots.style import duration


class Data:
    """Holds each result file under its stem, and the verdicts on the paper's claims."""

    def __init__(self, folder: Path) -> None:
        documents = {
            path.stem: json.loads(path.read_text(encoding="utf-8"))
            for path in sorted(folder.glob("*.json"))
        }
        self.alignments: dict[str, Json] = documents.pop("alignments")
        self.runs = {name: Run(document) for name, document in documents.items()}
        origins = {(run.machine, *run.builds) for run in self.runs.values()}
        if len(origins) != 1 or any(run.context["build"]["dirty"] for run in self.runs.values()):
            raise ValueError(
                f"the results must be of one machine and one commit, but are of {origins}"
            )
        self.claims = claims(self.runs["paper"]).rows

    def cases(self, name: str, **axes: object) -> list[Case]:
        """Returns a file's measured cases that have these settings. None means absent."""
        return [
            case
            for case in self.runs[name].cases
            if case.measured and all(case.axes.get(key) == value for key, value in axes.items())
        ]

    def find(self, name: str, **axes: object) -> Case:
        (case,) = self.cases(name, **axes)
        return case

    def ours_beside(self, peer: Case) -> Case:
        """Returns FastAlign's case at the authors' parameters, on another aligner's problem."""
        problem = {key: peer.axes.get(key) for key in ("dataset", "size")}
        return self.find("paper", preset="parrot", products="blocked", classes=None, **problem)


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


def rounded(ratio: float) -> str:
    """Writes a ratio with no more digits than the noise of the machine allows."""
    return f"{ratio:,.0f}×" if ratio >= 20 else f"{ratio:.1f}×"


def times(slow: Case, fast: Case) -> str:
    return rounded(slow.seconds.value / fast.seconds.value)


def short_name(case: Case) -> str:
    return str(case.axes.get("dataset", case.label))
