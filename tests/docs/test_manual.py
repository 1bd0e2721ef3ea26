"""Tests that the manual's links resolve, and that the flags in its commands exist."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors_of(target), f"{path}#{anchor}"


def test_flags(fastalign):
    text = "\n".join(page.read_text("utf-8") for page in PAGES).replace("\\\n", " ")
    commands = re.findall(r"^fastalign ((?:history |datasets )?\w+)([^#&|>\n]*)", text, re.M)
    assert len(commands) > 20
    for command in {command for command, _ in commands}:
        known = set(re.findall(r"--[\w-]+", fastalign(*command.split(), "--help").stdout))
        used = " ".join(words for name, words in commands if name == command)
        assert set(re.findall(r"--[\w-]+", used)) <= known, command
