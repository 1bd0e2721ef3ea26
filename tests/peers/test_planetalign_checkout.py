"""Tests what is read from a checkout of the PlanetAlign library, using a fake checkout."""

import subprocess

from peer_runs import PYTHON, bench

from experiments.peers.planetalign_checkout import EXAMPLE, published_settings, version_of


def test_the_examples_settings_are_for_its_method_and_dataset_alone(tmp_path):
    assert published_settings(tmp_path, "FINAL", "douban") == {}
    (tmp_path / EXAMPLE).parent.mkdir(parents=True)
    (tmp_path / EXAMPLE).write_text(
        "  d = P.datasets.PhoneEmail(seed=1)\n  P.algorithms.FINAL(\n  alpha=0.25, # why\n  ).to(x)"
    )
    assert published_settings(tmp_path, "FINAL", "phone-email") == {"alpha": 0.25}
    assert published_settings(tmp_path, "FINAL", "cora") == {}
    assert published_settings(tmp_path, "PARROT", "phone-email") == {}


def test_the_commit_is_the_checkouts_own(tmp_path):
    def git(*words):
        command = ["git", "-c", "user.name=t", "-c", "user.email=t@example.org", *words]
        return subprocess.check_output(command, cwd=tmp_path, text=True).strip()

    (tmp_path / "copy").mkdir()
    (tmp_path / "copy" / "file").write_text("one")
    git("init", "-q")
    git("add", ".")
    git("commit", "-qm", "first")
    assert version_of(tmp_path) == {"commit": git("rev-parse", "HEAD"), "dirty": False}
    assert version_of(tmp_path / "copy") == {"commit": "unknown"}
    (tmp_path / "copy" / "file").write_text("three")
    assert version_of(tmp_path)["dirty"]


def test_a_python_without_the_requirements_skips(fastalign, tmp_path):
    package = tmp_path / "checkout" / "PlanetAlign"
    (package / "algorithms").mkdir(parents=True)
    (package / "algorithms" / "__init__.py").touch()
    (package / "__init__.py").write_text("import absent_requirement")
    (row,) = bench(fastalign, "--peer-path", "checkout", *PYTHON, "--method", "parrot")
    assert "No module named 'absent_requirement'" in row["skipped"]
    assert "--peer-python" in row["skipped"]
    assert not list(package.rglob("__pycache__"))
