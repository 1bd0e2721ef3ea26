"""Runs clang-tidy for ci/lint, from the project's root, and remembers the files that passed."""

import argparse
import hashlib
import json
import re
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path.cwd().resolve()
DATABASE = ROOT / "build-lint" / "compile_commands.json"
TIDY = ["clang-tidy", "--quiet", "-p", str(DATABASE.parent)]
NVCC_SOURCE = ROOT / "kernels" / "devices" / "cuda" / "space.cpp"
CUDA_FOLDERS = (NVCC_SOURCE.parent, ROOT / "tests" / "emulated_gpu")
INCLUDE = re.compile(r'^\s*#\s*include\s*[<"]([^>"]+)[>"]', re.MULTILINE)


@dataclass(frozen=True)
class Unit:
    source: Path
    command: str
    #: This set holds the source file and the project's headers that it includes, directly or not.
    files: frozenset[Path]


@cache
def included_names(file: Path) -> list[str]:
    return INCLUDE.findall(file.read_text(encoding="utf-8"))


def reached_files(source: Path, folders: list[Path]) -> frozenset[Path]:
    """Returns the source and all headers that it includes, even under an #if that is false."""
    found = {source}
    pending = [source]
    while pending:
        file = pending.pop()
        for name in included_names(file):
            places = (folder / name for folder in [file.parent, *folders])
            for header in (place.resolve() for place in places if place.is_file()):
                if header.is_relative_to(ROOT) and header not in found:
                    found.add(header)
                    pending.append(header)
    return frozenset(found)


def read_units() -> dict[Path, Unit]:
    if not DATABASE.exists():
        sys.exit(f"{DATABASE} is missing: run 'make lint'")
    units = {}
    for entry in json.loads(DATABASE.read_text(encoding="utf-8")):
        source = Path(entry["file"]).resolve()
        if source.exists():
            words = shlex.split(entry["command"])
            folders = [Path(entry["directory"], w[2:]) for w in words if w.startswith("-I")]
            units[source] = Unit(source, " ".join(words), reached_files(source, folders))
    return units


def needs_cuda(file: Path) -> bool:
    """True for files that clang-tidy cannot parse: the source that nvcc compiles and, without the
    CUDA Toolkit, those that need its headers."""
    return file == NVCC_SOURCE or (file.parent in CUDA_FOLDERS and not shutil.which("nvcc"))


def select(files: list[Path], units: dict[Path, Unit]) -> list[Unit]:
    """Returns the translation units to check: those among `files`, and for each header that they do
    not include, one unit that does."""
    chosen = [units[file] for file in files if file in units]
    for file in files:
        if any(file in unit.files for unit in chosen):
            continue
        users = [unit for unit in units.values() if file in unit.files]
        if users:
            chosen.append(min(users, key=lambda u: (u.source.stem != file.stem, len(u.files))))
        elif file.suffix == ".cpp" and not needs_cuda(file):
            sys.exit(f"{file} is not in {DATABASE}: run 'make lint'")
        else:
            print(f"clang-tidy: no source of this build uses {file.relative_to(ROOT)}")
    return chosen


def cache_key(unit: Unit, version: str) -> str:
    """Hashes everything that affects clang-tidy's result on a unit, except the checkout's path."""
    settings = (ROOT / folder / ".clang-tidy" for folder in unit.source.relative_to(ROOT).parents)
    files = unit.files | {file for file in settings if file.exists()}
    parts = [version, unit.command.replace(str(ROOT), "")]
    for file in sorted(files):
        parts += [str(file.relative_to(ROOT)), file.read_text(encoding="utf-8")]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def tidy_version() -> str:
    """Returns clang-tidy's version text, without the line that names the host's processor."""
    text = subprocess.check_output(["clang-tidy", "--version"], text=True)
    return "".join(line for line in text.splitlines() if "version" in line)


def check(unit: Unit, stamp: Path) -> bool:
    run = subprocess.run([*TIDY, str(unit.source)], capture_output=True, text=True, check=False)
    if run.returncode == 0:
        stamp.touch()
    else:
        print(f"clang-tidy: {unit.source.relative_to(ROOT)}\n{run.stdout}{run.stderr}", flush=True)
    return run.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, required=True)
    parser.add_argument("--cache", type=Path, required=True)
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()

    units = select([file.resolve() for file in arguments.files], read_units())
    version = tidy_version()
    arguments.cache.mkdir(parents=True, exist_ok=True)
    stamps = {unit: arguments.cache / cache_key(unit, version) for unit in units}
    due = [unit for unit in units if not stamps[unit].exists()]
    print(f"clang-tidy: {len(due)} to check, {len(units) - len(due)} passed before", flush=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = list(pool.map(lambda unit: check(unit, stamps[unit]), due))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
