"""Tests that the fuzz targets accept their seeds, or fuzzing would reach only error paths."""

import subprocess
from pathlib import Path

from seeds import write_seeds


def replay(fastalign, target, paths):
    command = [Path(fastalign.binary).with_name("fuzz_replay"), target, *paths]
    return subprocess.check_output(command, text=True, env=fastalign.env).splitlines()


def test_every_target_reads_its_seeds_and_refuses_noise(fastalign, tmp_path):
    seeds = write_seeds(tmp_path)
    assert set(seeds) == {path.stem for path in (Path(__file__).parent / "dictionaries").iterdir()}
    (tmp_path / "noise").write_bytes(bytes(range(256)))
    for target, paths in seeds.items():
        *verdicts, last = replay(fastalign, target, [*paths, tmp_path / "noise"])
        assert verdicts == ["read"] * len(paths), target
        assert last != "read", target
