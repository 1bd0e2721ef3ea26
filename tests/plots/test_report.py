"""Tests `fastalign report`: its command line, the files that it writes, and bad input."""

import csv
import errno
import json
import sys
from pathlib import Path

import pytest
from made_up import FIXTURES, case, fixture, ladder, results

from plots.inputs import makers_of, sections_of
from plots.latex import escaped
from plots.main import main
from plots.output import csv_cell
from plots.style import use_style

HOSTILE = "_<script>$\\nosuch{$&"


def skipped(reason="no data", **options):
    """Returns results whose only case was skipped, so the report draws nothing and is quick."""
    return results(case("accuracy", 0, extra={"skipped": reason}), **options)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def report(tmp_path):
    def run(*documents):
        paths = []
        for number, document in enumerate(documents):
            paths.append(tmp_path / str(number) / "r.json")
            paths[-1].parent.mkdir(exist_ok=True)
            text = document if isinstance(document, str) else json.dumps(document)
            paths[-1].write_text(text, encoding="utf-8")
        return main(["--program", "unused", "--out", str(tmp_path / "out"), *map(str, paths)])

    return run


def test_names_stay_text_in_the_page_the_figures_and_the_tables(report, tmp_path):
    cases = [
        case("threads", 1, label="=1+1" + HOSTILE + "\0\ud800", threads=count) for count in (2, 4)
    ]
    assert report(results(*cases, cpu=HOSTILE)) == 0
    page = (tmp_path / "out/index.html").read_text(encoding="utf-8")
    assert page.count("<script") == 1
    assert "_&lt;script&gt;$\\nosuch{$&amp;" in page
    assert page.count("src=") == page.count('src="data:image/png;base64,') == 2
    assert (tmp_path / "out/threads.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "out/threads.pdf").read_bytes().startswith(b"%PDF")
    assert b"<script" not in (tmp_path / "out/threads-column.svg").read_bytes()
    assert "\\nosuch" not in (tmp_path / "out/cases.tex").read_text()
    with (tmp_path / "out/cases.csv").open(encoding="utf-8") as table:
        row = next(csv.DictReader(table))
    assert row["problem"] == f"'=1+1{HOSTILE}\ufffd\ufffd"
    assert (row["median (s)"], row["least (s)"], row["GB/s"]) == ("1", "0.8", "4")


def test_a_legend_keeps_a_name_that_starts_with_an_underscore(tmp_path):
    path = tmp_path / "r.json"
    path.write_text(
        json.dumps(results(*(case("threads", 1, label=HOSTILE, threads=n) for n in (2, 4))))
    )
    use_style()
    label = (
        sections_of(makers_of([path], "unused"))[0]
        .parts[0]
        .figure.axes[0]
        .get_legend()
        .get_texts()[0]
    )
    assert label.get_text().startswith(HOSTILE)
    assert not label.get_parse_math()


def test_only_text_is_guarded_against_formulas():
    cells = ["=a", "+ fusion", "-a", " @a", "a=b", -1.5, 1234567, None]
    expected = ["'=a", "'+ fusion", "'-a", "' @a", "a=b", "-1.5", "1234567", ""]
    assert [csv_cell(cell) for cell in cells] == expected


def test_text_stays_text_in_latex():
    assert escaped("\\input{a}_%") == r"\textbackslash{}input\{a\}\_\%"
    assert escaped("[Erdős] 2× 中") == r"{[}Erd\H{o}s{]} 2$\times$ {[U+4E2D]}"


def test_an_ablation_leads_with_its_figure_and_has_files_for_a_paper(report, tmp_path):
    document = results(ladder([16, 4, 2, 1], "cora"))
    document["context"]["command"] = ["/home/jane doe/bin/fastalign", "bench", "--out=/home/jane/r"]
    assert report(document) == 0
    files = contents(tmp_path / "out")
    page = files["index.html"].decode()
    assert page.index('id="ablation-figure"') < page.index('id="claims-table"')
    assert page.index("claims not run, with") < page.index(">not run<")
    assert "jane" not in page
    assert str(tmp_path) not in page
    assert b'width="239.76pt"' in files["ablation-column-1.svg"]
    assert b"Figure 7" not in files["ablation-column-1.svg"]
    assert files["ablation-column-1.pdf"].startswith(b"%PDF")
    assert not any(b"\"'" in content for name, content in files.items() if name.endswith(".csv"))


def test_files_of_one_name_keep_their_own_sections_and_tables(report, tmp_path):
    assert report(skipped("first", cpu="Alpha"), skipped("second", cpu="Beta")) == 0
    files = contents(tmp_path / "out")
    assert b"first" in files["1-r-not-measured.csv"]
    assert b"first" not in files["2-r-not-measured.csv"]
    _, one, two = files["index.html"].split(b"<section>")
    assert (b"Alpha" in one, b"Beta" in one, b"Alpha" in two, b"Beta" in two) == (1, 0, 0, 1)


def changed(document, *path, to):
    inner = document
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = to
    return document


def with_row(key, value):
    return changed(results(case("accuracy", 1)), "benchmarks", 1, key, to=value)


BAD_FILES = {
    "is empty": "",
    "not valid JSON": json.dumps(skipped())[:-20],
    "not a file of fastalign bench": "[1]",
    "nor a history store": fixture("tuning-v1"),
    "format 2 is from a newer release": changed(skipped(), "context", "schema", to=2),
    "format 7 is from a newer release": changed(fixture("tune-v1"), "schema", to=7),
    "context.machine should be an object": changed(skipped(), "context", "machine", to="x"),
    "benchmarks[1].real_time should be a positive number": with_row("real_time", 0),
    "benchmarks[1].mrr is missing": with_row("mrr", float("nan")),
    "benchmarks[1].steps should be a list": with_row("steps", 3),
    "lies beyond its points": changed(
        fixture("trends-v1"), "series", 1, "steps", 0, "index", to=99
    ),
}


@pytest.mark.parametrize("message", BAD_FILES)
def test_a_bad_file_is_named_and_nothing_is_written(report, tmp_path, capsys, message):
    assert report(skipped(), BAD_FILES[message]) == 2
    error = capsys.readouterr().err
    assert error.startswith(f"fastalign: {tmp_path}/1/r.json: ")
    assert message in error
    assert not (tmp_path / "out").exists()


def test_a_second_report_removes_only_the_first_ones_files(report, tmp_path):
    assert report(skipped(cpu="A"), skipped(cpu="B")) == 0
    (tmp_path / "out/mine.csv").write_text("mine")
    assert report(skipped()) == 0
    names = {".fastalign-report", "index.html", "claims.csv", "not-measured.csv", "mine.csv"}
    names |= {"claims.tex", "not-measured.tex"}
    assert set(contents(tmp_path / "out")) == names


def test_a_users_own_file_is_not_replaced(report, tmp_path, capsys):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/index.html").write_text("mine")
    assert report(skipped()) == 2
    assert "not from an earlier report" in capsys.readouterr().err
    assert contents(tmp_path / "out") == {"index.html": b"mine"}


def test_a_full_disk_leaves_the_earlier_report(report, tmp_path, monkeypatch, capsys):
    assert report(skipped("old")) == 0
    before, write_bytes = contents(tmp_path / "out"), Path.write_bytes

    def full_at_the_page(path, content):
        if path.name == "index.html":
            raise OSError(errno.ENOSPC, "No space left on device")
        return write_bytes(path, content)

    monkeypatch.setattr(Path, "write_bytes", full_at_the_page)
    assert report(skipped("new")) == 2
    assert "No space left" in capsys.readouterr().err
    assert contents(tmp_path / "out") == before


def test_the_kept_results_still_open():
    use_style()
    (section,) = sections_of(makers_of([FIXTURES / "results-v1.json"], "unused"))
    assert {"ablation", "scaling", "steps", "accuracy"} <= {part.name for part in section.parts}


def test_the_command_draws_a_history_store_and_runs_nothing_of_the_working_folder(fastalign):
    (fastalign.folder / "matplotlib.py").write_text("raise SystemExit(9)")
    done = fastalign(
        "report", FIXTURES / "history-v1.json", env={"FASTALIGN_PYTHON": sys.executable}
    )
    assert done.stdout == "Wrote report/index.html, with 1 figure and 1 table\n"
    assert "worse" in (fastalign.folder / "report/trend-steps.csv").read_text()


def test_the_command_passes_on_the_status(fastalign):
    done = fastalign("report", "absent.json", status=2, env={"FASTALIGN_PYTHON": sys.executable})
    assert "absent.json: cannot be read" in done.stderr


def test_the_command_says_what_to_install(fastalign):
    done = fastalign("report", "r.json", status=2, env={"FASTALIGN_PYTHON": "/bin/false"})
    assert "tried /bin/false" in done.stderr
    assert "python3-matplotlib" in done.stderr


@pytest.fixture
def command(fastalign):
    def run(*files):
        fastalign("report", *files, env={"FASTALIGN_PYTHON": sys.executable})
        return contents(fastalign.folder / "report")

    return run


def test_two_runs_share_a_figure_as_does_the_json_of_compare(fastalign, command):
    for name, times in (("a", (1, 1)), ("b", (2, 8))):
        cases = [case("threads", time, dataset=f"d{i}") for i, time in enumerate(times)]
        (fastalign.folder / f"{name}.json").write_text(json.dumps(results(*cases)))
    files = command("a.json", "b.json")
    assert "2-b-against-two-runs.png" in files
    assert b"4.000 times the baseline" in files["index.html"]
    fastalign("compare", "a.json", "b.json", "--json", "c.json", status=1)
    assert command("c.json")["verdicts.csv"] == files["2-b-against-verdicts.csv"]


def test_three_runs_stand_in_one_table_against_the_chosen_one(fastalign, command):
    for name, time, cores in (("a", 1, 2), ("b", 2, 64), ("c", 8, 2)):
        document = results(case("threads", time, threads=cores), cpu=name)
        document["context"]["machine"]["cores"] = cores
        (fastalign.folder / f"{name}.json").write_text(json.dumps(document))
    files = command("a.json", "b.json", "c.json", "--baseline", "b.json")
    (row,) = csv.DictReader(files["runs.csv"].decode().splitlines())
    assert (row["ratio of a.json"], row["time of b.json (s)"], row["ratio of c.json"]) == (
        "0.5",
        "2",
        "4",
    )
    assert "runs.png" in files
    assert b"Verdict" not in files["index.html"]


def test_suites_of_one_machine_and_build_give_one_table_of_claims(fastalign, command):
    flags = ("--sizes", 60, "--threads", 1, "--repetitions", 1, "--no-calibration")
    fastalign("bench", "scaling", *flags)
    fastalign("bench", "accuracy", *flags, "--seeds", 1, "--candidates", "all")
    files = command("bench-scaling.json", "bench-accuracy.json")
    assert [name for name in files if name.endswith("claims.csv")] == ["claims.csv"]
    assert b"Verdict" not in files["index.html"]


def test_a_file_of_any_google_benchmark_program(command):
    files = command(FIXTURES / "google-benchmark-1.7.json")
    rows = {row["case"]: row for row in csv.DictReader(files["cases.csv"].decode().splitlines())}
    assert rows["sum/1024"]["repetitions"] == "5"
    assert float(rows["sum/1024"]["least (s)"]) <= float(rows["sum/1024"]["median (s)"])
    assert rows["broken/repeats:1"]["not measured"].startswith("failed: ")
    assert "times-1.png" in files
