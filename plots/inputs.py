"""Turns the files that the user named into the sections of the report."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import documents
from .bench import bench_section
from .comparison import comparison_section, plain_section
from .content import Section
from .documents import InputError, Json, printable
from .results import Run
from .runs import NamedRun, runs_section
from .trends import trends_section
from .tuning import tuning_section

SECTIONS = {
    "bench": bench_section,
    "comparison": comparison_section,
    "tune": tuning_section,
    "trends": trends_section,
}
# A Maker draws a section of the report anew at each call, in the current matplotlib style.
Maker = Callable[[], Section | None]


@dataclass
class Input:
    """Holds one result file given to the report, or several that are merged because they hold
    different benchmark suites from the same machine and build."""

    paths: list[Path]
    kind: str
    document: Json
    name: str = ""

    @property
    def timed(self) -> set[str]:
        return {row["name"] for row in self.document["benchmarks"] if row.get("real_time")}


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        text = str(error)
        raise InputError(text if f" {path} " in f" {text}" else f"{path}: {text}") from error


def machine_of(one: Input) -> Json:
    machine = one.document["context"]["machine"]
    return {key: value for key, value in machine.items() if not key.endswith("memory_bytes")}


def complements(earlier: Input, later: Input) -> bool:
    """Returns True if two inputs are parts of one benchmark run, not the same run made twice."""
    if not earlier.kind == later.kind == "bench":
        return False
    first, second = earlier.document["context"], later.document["context"]
    if any("shard" in context or "gate" in context for context in (first, second)):
        return False
    keys = ("build", "host_name", "pinning")
    is_alike = all(first.get(key) == second.get(key) for key in keys)
    repeats_a_suite = set(first.get("suites", [])) & set(second.get("suites", []))
    is_repeat = repeats_a_suite and earlier.timed & later.timed
    return is_alike and machine_of(earlier) == machine_of(later) and not is_repeat


def read_inputs(paths: list[Path], program: str) -> list[Input]:
    inputs: list[Input] = []
    for path in paths:
        with blaming(path):
            one = Input([path], *documents.read(path, program))
            if one.kind == "bench":
                Run(one.document)
            if earlier := next((other for other in inputs if complements(other, one)), None):
                earlier.paths.append(path)
                earlier.document = documents.merged(program, earlier.paths)
            else:
                inputs.append(one)
    names = [printable(" and ".join(path.name for path in one.paths)) for one in inputs]
    for number, (one, name) in enumerate(zip(inputs, names, strict=True), start=1):
        one.name = f"{name} ({number})" if names.count(name) > 1 else name
    return inputs


def labelled(make: Callable[[], Section], path: Path, source: str, prefix: str) -> Section:
    with blaming(path):
        section = make()
    section.source, section.prefix = source, prefix
    return section


def is_rerun(earlier: Input, later: Input) -> bool:
    """Returns True if two inputs timed the same cases on one kind of machine, so that a regression
    verdict between them makes sense."""
    if not {earlier.kind, later.kind} <= {"bench", "plain"} or not earlier.timed & later.timed:
        return False
    if "plain" in (earlier.kind, later.kind):
        return True
    return earlier.timed <= later.timed and machine_of(earlier) == machine_of(later)


def makers_of(paths: list[Path], program: str, baseline: Path | None = None) -> list[Maker]:
    """Returns the functions that draw the sections: one that compares all runs, one for each input,
    and one with the regression verdict if a run was made twice."""
    inputs = read_inputs(paths, program)
    runs = [one for one in inputs if one.kind in ("bench", "plain")]
    if baseline:
        runs.sort(key=lambda one: baseline.resolve() not in map(Path.resolve, one.paths))
        if not runs or baseline.resolve() not in map(Path.resolve, runs[0].paths):
            raise InputError(f"--baseline {baseline} is not among the results of bench given")
    makers: list[Maker] = []
    if len(ours := [one for one in runs if one.kind == "bench"]) > 1:
        makers.append(partial(runs_section, [NamedRun(r.name, Run(r.document)) for r in ours]))
    verdicts: list[Maker] = []
    for number, one in enumerate(inputs, start=1):
        path = one.paths[0]
        # The input's number goes in the prefix, so that inputs of the same name get distinct files.
        stem = re.sub(r"[^A-Za-z0-9]+", "-", path.stem)[:60].strip("-")
        prefix = f"{number}-{stem or 'file'}-" if len(inputs) > 1 else ""
        with blaming(path):
            if one.kind == "plain":
                make = partial(plain_section, one.document, documents.verdicts(program, path, path))
            else:
                make = partial(SECTIONS[one.kind], one.document)
        makers.append(partial(labelled, make, path, one.name, prefix))
        is_pair = len(runs) == 2 and len(runs[0].paths + runs[1].paths) == 2
        is_later = any(one is run for run in runs[1:])
        if is_later and (is_pair or one.kind == "plain") and is_rerun(runs[0], one):
            make = partial(comparison_section, documents.verdicts(program, runs[0].paths[0], path))
            source = f"{one.name} against {runs[0].name}"
            verdicts.append(partial(labelled, make, path, source, f"{prefix}against-"))
    return makers + verdicts


def sections_of(makers: list[Maker]) -> list[Section]:
    return [section for make in makers if (section := make())]
