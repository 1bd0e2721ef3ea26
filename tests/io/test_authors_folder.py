"""Tests reading dataset folders in the layout that the paper's authors use."""

import json
from pathlib import Path

import numpy as np
import pytest

from experiments.peers import convert_planetalign

CASES = json.loads((Path(__file__).parents[1] / "fixtures/reference-cases.json").read_text())
CASES = {case["name"]: case for case in CASES}
CASE = CASES["attributes_with_zero_rows"]


def write(folder, case, both_ways=True):
    folder.mkdir(parents=True)
    for side in "12":
        edges = [edge[:2] for edge in case[f"edges{side}"]]
        edges += [edge[::-1] for edge in edges] if both_ways else []
        np.savetxt(folder / f"graph{side}.txt", sorted(edges), "%.10f")
        if case[f"attributes{side}"]:
            np.savetxt(
                folder / f"graph{side}_feat.txt", np.transpose(case[f"attributes{side}"]), "%.10f"
            )
    np.savetxt(folder / "anchor_links.txt", case["anchors"], "%.10f")
    np.savetxt(folder / "test_pairs.txt", case.get("test_pairs", [[2, 3]]), "%.10f")
    keys = f"g1_num_nodes={case['n1']}\ng2_num_nodes={case['n2']}\n"
    (folder / "config.txt").write_text(
        f"{keys}use_attr={bool(case['attributes1']):d}\ndirected=1\n"
    )


@pytest.mark.parametrize("both_ways", [True, False])
@pytest.mark.parametrize("name", ["plain", "attributes_with_zero_rows"])
def test_a_reference_problem_gives_the_reference_plan(fastalign, tmp_path, name, both_ways):
    case = CASES[name]
    write(tmp_path / "pair", case, both_ways)
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in case["parameters"].items()]
    exact = ("--precision", "f64", "--position-tolerance", 1e-12)
    fastalign("align", "pair/", *flags, *exact, "--plan", "plan.npy")
    assert np.abs(np.load(tmp_path / "plan.npy") - case["plan"]).sum() < 1e-6


def test_isolated_nodes_exist_through_the_counts_and_bench_takes_the_folder(fastalign, tmp_path):
    write(tmp_path / "pair", CASES["plain"] | {"n1": 30})
    flags = ("--graphs", "pair/", "--threads", 1, "--repetitions", 1, "--no-calibration")
    (row,) = json.loads(fastalign("bench", "scaling", *flags, "-o", "-").stdout)["benchmarks"]
    assert (row["axes"]["graphs"], row["problem"]["n1"], row["problem"]["test_pairs"]) == (
        "pair",
        30,
        1,
    )
    assert "overwrite" in fastalign("align", "pair", "-o", "pair/graph1.txt", status=2).stderr


def without_last_lines(count):
    return lambda text: "".join(text.splitlines(keepends=True)[:-count])


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("config.txt", None, "has no config.txt"),
        ("config.txt", lambda text: text.replace("=23", "=20"), "config.txt gives 20 nodes"),
        ("config.txt", lambda text: text.replace("=23", "=24"), "attribute of all 24 nodes"),
        ("config.txt", lambda text: text[:20], "expected key=value"),
        ("config.txt", lambda text: text[16:], "g1_num_nodes is missing"),
        ("graph2.txt", None, "graph2.txt"),
        ("graph2.txt", lambda text: "", "no edges"),
        ("graph2.txt", lambda text: text[:-12], "cut short"),
        ("graph2.txt", without_last_lines(3), "seems cut short"),
        ("graph1_feat.txt", without_last_lines(1), "attributes, but graph2_feat.txt has"),
        ("graph1_feat.txt", lambda text: text[: text.rindex(" ")], "but this has 22 values"),
        ("anchor_links.txt", lambda text: text[: text.rindex(" ")], "expected two nodes"),
        ("test_pairs.txt", lambda text: "1.5 2\n", "'1.5' is not a node"),
    ],
)
def test_a_damaged_folder_gets_a_clear_error(fastalign, tmp_path, name, change, message):
    write(tmp_path / "pair", CASE)
    path = tmp_path / "pair" / name
    if change:
        path.write_text(change(path.read_text()))
    else:
        path.unlink()
    assert message in fastalign("align", "pair", status=2).stderr


def test_the_catalogue_checks_a_supplied_folder_by_its_counts_and_prefers_it(fastalign):
    def listed():
        return fastalign("bench", "table-1", "--benchmark_list_tests").stdout

    assert "authors/PPI" in fastalign("align", "authors-ppi", status=2).stderr
    assert "dataset:isobase/" in listed()
    write(fastalign.data / "authors/PPI", CASE)
    assert "has 23 nodes in graph 1" in fastalign("datasets", "get", "authors-ppi", status=2).stderr
    ring = [[node, (node + 1) % 10403] for node in range(10403)]
    same = [[node, node] for node in range(10403)]
    pair = {"n1": 10403, "n2": 10403, "edges1": ring, "edges2": ring, "anchors": same[:2080]}
    write(fastalign.data / "authors/GGI", CASES["plain"] | pair | {"test_pairs": same[2080:]})
    assert "verified" in fastalign("datasets", "get", "authors-ggi").stdout
    assert "dataset:authors-ggi/" in listed()


def planetalign_dataset(tensor):
    return {
        "graphs": ["one", "two"],
        "number_of_nodes": [CASE["n1"], CASE["n2"]],
        "edges": [tensor([edge[:2] for edge in CASE[key]]).T for key in ("edges1", "edges2")],
        "node_attributes": [tensor(CASE[key]) for key in ("attributes1", "attributes2")],
        "anchor_links": tensor([[node, 16 - node] for node in range(11)]),
    }


def test_the_converter_writes_what_align_reads(fastalign, tmp_path):
    (tmp_path / "pair").mkdir()
    order = np.arange(11)[::-1]
    convert_planetalign.write_folder(planetalign_dataset(np.array), order, tmp_path / "pair")
    assert np.loadtxt(tmp_path / "pair/anchor_links.txt").tolist() == [[10, 6], [9, 7]]
    problem = json.loads(fastalign("align", "pair", "--json", "-").stdout)["problem"]
    assert [problem[key] for key in ("n1", "n2", "anchors", "test_pairs")] == [23, 17, 2, 9]


def test_the_converter_loads_tensors_only(tmp_path):
    torch = pytest.importorskip("torch")
    torch.save(planetalign_dataset(torch.tensor), tmp_path / "good.pt")
    convert_planetalign.convert(tmp_path / "good.pt", tmp_path / "good")
    assert len(np.loadtxt(tmp_path / "good/test_pairs.txt")) == 9
    torch.save(planetalign_dataset(torch.tensor) | {"graphs": tmp_path}, tmp_path / "bad.pt")
    with pytest.raises(Exception, match="Weights only"):
        convert_planetalign.convert(tmp_path / "bad.pt", tmp_path / "bad")
    assert not (tmp_path / "bad").exists()
