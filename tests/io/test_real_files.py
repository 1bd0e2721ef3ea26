"""Tests file layouts taken from bug reports and from the formats' specifications."""

import json
import random
import zipfile

import h5py
import numpy as np
import pytest

NODES = 30
ORDER = random.Random(1).sample(range(NODES), NODES)
EDGES = sorted(
    {tuple(sorted(random.Random(k).sample(range(NODES), 2))) for k in range(70)}
    | {(k, k + 1) for k in range(NODES - 1)}
)
TRUTH = list(enumerate(ORDER))


def rows(table, delimiter=" "):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in table)


@pytest.fixture
def align(fastalign, tmp_path):
    """Returns a function that aligns human.txt and mouse.txt. Each extra keyword NAME=TEXT writes
    TEXT to a file and passes it as --NAME."""
    (tmp_path / "human.txt").write_text(rows(EDGES))
    (tmp_path / "mouse.txt").write_text(rows((ORDER[i], ORDER[j]) for i, j in EDGES))

    def run(*flags, graph="human.txt", status=0, **files):
        for name, content in files.items():
            (tmp_path / name).write_text(content)
            flags += (f"--{name}", name)
        arguments = (graph, "mouse.txt", "--outer", 1, "--threads", 1, *flags)
        done = fastalign("align", *arguments, "--json", "-", "--plan", "plan.npy", status=status)
        if status:
            return done.stderr
        return {**json.loads(done.stdout)["problem"], "plan": np.load(tmp_path / "plan.npy")}

    return run


def same_plan(one, other):
    return np.allclose(one["plan"], other["plan"], rtol=0, atol=1e-7)


@pytest.mark.parametrize(
    "content",
    [
        rows(zip(*TRUTH[:8], strict=True)),
        "mouse,human\n" + rows(((j, i) for i, j in TRUTH[:8]), ","),
        "Mouse gene\tHuman gene\n" + rows(((j, i) for i, j in TRUTH[:8]), "\t"),
    ],
)
def test_anchors_in_two_rows_or_under_the_names_of_the_graphs(align, content):
    assert same_plan(align(anchors=content), align(anchors=rows(TRUTH[:8])))


def test_pairs_that_conserve_edges_only_when_swapped(align):
    swapped = rows((j, i) for i, j in TRUTH)
    assert "may be swapped" in align(anchors=swapped, status=2)
    assert "may be swapped" in align(prior=swapped, status=2)
    assert same_plan(align("--columns", "anchors=2,1", anchors=swapped), align(anchors=rows(TRUTH)))


def test_anchors_in_one_column(align):
    assert "has one column" in align(anchors="3\n4\n5\n", status=2)


SCORES = [(i, j, 0.5 + i / 100) for i, j in TRUTH]
MATRIX = [[0.5 + i / 100 if ORDER[i] == j else 0 for j in range(NODES)] for i in range(NODES)]


@pytest.mark.parametrize(
    "content",
    [
        f"{NODES} {NODES} {NODES}\n" + rows(SCORES),
        f"%%MatrixMarket matrix coordinate real general\n{NODES} {NODES} {NODES}\n"
        + rows((i + 1, j + 1, score) for i, j, score in SCORES),
        rows([["", *range(NODES)], *([i, *row] for i, row in enumerate(MATRIX))], ","),
        "mouse human score\n" + rows((j, i, score) for i, j, score in SCORES),
    ],
)
def test_forms_of_a_prior(align, content):
    assert same_plan(align(prior=content), align(prior=rows(SCORES)))


def test_a_prior_without_scores(align):
    assert same_plan(align(prior=rows(TRUTH)), align(prior=rows((i, j, 1) for i, j in TRUTH)))


VALUES = np.random.default_rng(0).random((NODES, 4)).round(3)
VALUES2 = VALUES[np.argsort(ORDER)]


@pytest.mark.parametrize(
    ("top", "has_labels"),
    [(f"{NODES} 4\n", True), ("scan: S1 Summary\n\nregion a b c d\n", True), ("", False)],
)
def test_forms_of_attributes(align, top, has_labels):
    def table(values, labelled):
        return rows([*[k][:labelled], *row] for k, row in enumerate(values))

    given = align(attrs1=top + table(VALUES, has_labels), attrs2=top + table(VALUES2, has_labels))
    assert same_plan(given, align(attrs1=table(VALUES, True), attrs2=table(VALUES2, True)))


def pivoted(name):
    sources, targets = (sorted(set(ends)) for ends in zip(*EDGES, strict=True))
    body = ([name(i), *(int((i, j) in EDGES) for j in targets)] for i in sources)
    return rows([["pre", *map(name, targets)], *body], ",")


@pytest.mark.parametrize(
    "content",
    [
        pivoted(lambda k: 1000 + k),
        pivoted(lambda k: f"cell{k}"),
        "Synapses\n\n" + pivoted(lambda k: f"cell{k}") + "Grand Total" + ",1" * (NODES - 1) + "\n",
        rows(zip(*EDGES, strict=True)),
        "source,target\n" + rows(((i, float(j)) for i, j in EDGES), ","),
        "pre,post,type,synapses\n" + rows(((f"n{i}", f"n{j}", "gap", 2) for i, j in EDGES), ","),
        f"*Vertices {NODES}\n*Edges\n" + rows((i + 1, j + 1, "[1-3,5]") for i, j in EDGES),
        f"%%MatrixMarket matrix coordinate real symmetric\n{NODES} {NODES} {len(EDGES)}\n"
        + rows((j + 1, i + 1, "0.15D+01") for i, j in EDGES),
        "<gexf><graph mode='dynamic'><attributes class='edge'>"
        "<attribute id='weight' title='weight' type='float'/></attributes><edges>"
        + "".join(
            f"<edge source='{i}' target='{j}'><attvalues><attvalue for='weight' value='1' "
            "start='1'/><attvalue for='weight' value='2' start='2'/></attvalues></edge>"
            for i, j in EDGES
        )
        + "</edges></graph></gexf>",
    ],
    ids=lambda content: content[:12],
)
def test_forms_of_a_graph(align, tmp_path, content):
    (tmp_path / "graph").write_text(content)
    problem = align(graph="graph")
    assert (problem["n1"], problem["edges1"]) == (NODES, len(EDGES))


def test_a_bad_cell_of_a_pivot_table_is_named(align, tmp_path):
    (tmp_path / "graph").write_text(pivoted(lambda k: f"cell{k}").replace(",0", ",NA", 1))
    assert "graph:2: in this matrix, 'NA' is not a number" in align(graph="graph", status=2)


def test_a_quote_that_is_not_closed(align, tmp_path):
    (tmp_path / "graph").write_text('source,target,a,b,c\n"1,2,3,4,5\n')
    assert "graph:" in align(graph="graph", status=2)
    assert "attrs1:" in align(attrs1='"a,\nb\nc\n', attrs2="a 1\n", status=2)


def test_repeated_entries_of_matrix_market_add_up(align, tmp_path):
    def read(entries):
        head = f"%%MatrixMarket matrix coordinate real general\n3 3 {len(entries)}\n"
        (tmp_path / "graph").write_text(head + rows(entries))
        return align(graph="graph", anchors="1 0\n")

    twice = read([(1, 2, 2), (2, 3, 1), (1, 2, 3)])
    assert same_plan(twice, read([(1, 2, 5), (2, 3, 1)]))
    assert not same_plan(twice, read([(1, 2, 3), (2, 3, 1)]))


def test_named_entities_of_gml(align, tmp_path):
    (tmp_path / "graph").write_text(
        'graph [ node [ id 0 label "M&uuml;ller" ] node [ id 1 label "b" ]'
        " edge [ source 0 target 1 ] ]"
    )
    assert align(graph="graph", anchors="node1 node2\nMüller 0\n")["anchors"] == 1


def test_an_unrelated_record_array(align, tmp_path):
    np.savez(tmp_path / "g.npz", A=np.ones((3, 3)), table=np.zeros(2, [("x", "i4"), ("y", "f8")]))
    assert align(graph="g.npz")["edges1"] == 3


def test_a_mat_file_of_hdf5storage(fastalign, align, tmp_path):
    fastalign.needs("matio")
    with h5py.File(tmp_path / "g.mat", "w", userblock_size=512) as file:
        file["A"] = np.ones((3, 3))
        file["A"].attrs["MATLAB_class"] = np.bytes_("double")
    with (tmp_path / "g.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    assert align(graph="g.mat")["edges1"] == 3


def test_a_cell_of_a_workbook_is_what_it_shows(fastalign, align, tmp_path):
    def text(value):
        return f"<c t='inlineStr'><is><t>{value}</t></is></c>"

    date = "<c s='1'><v>45352</v></c>"
    sheet = [
        text("source") + text("target") + text("met"),
        "<c><v>1.1000000000000001</v></c><c s='2'><v>2134</v></c>" + date,
        text("caf_x00E9__x000D_") + date + date,
    ]
    parts = {
        "workbook.xml": "<workbook><sheets><sheet name='s' id='1'/></sheets></workbook>",
        "_rels/workbook.xml.rels": "<r><l Id='1' Type='/worksheet' Target='sheet.xml'/>"
        "<l Id='2' Type='/styles' Target='styles.xml'/></r>",
        "Styles.xml": "<s><numFmts><numFmt numFmtId='164' formatCode='00000'/></numFmts><cellXfs>"
        "<xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs></s>",
        "sheet.xml": f"<w><sheetData><row>{'</row><row>'.join(sheet)}</row></sheetData></w>",
    }
    with zipfile.ZipFile(tmp_path / "g.xlsx", "w") as archive:
        for name, content in parts.items():
            archive.writestr(f"xl/{name}", content)
    done = fastalign("align", "g.xlsx", "mouse.txt", "-o", "-", "--threads", 1)
    labels = {line.split("\t")[0] for line in done.stdout.splitlines()[1:]}
    assert labels == {"1.1", "02134", "café", "2024-03-01"}
    assert "weights from" not in done.stderr


def test_no_break_spaces_separate_an_adjacency_list(align, tmp_path):
    lists = [(node, *(j for i, j in EDGES if i == node)) for node in range(NODES)]
    (tmp_path / "plain.adjlist").write_text(rows(lists))
    (tmp_path / "copied.adjlist").write_text(rows(lists, "\N{NO-BREAK SPACE}"))
    assert same_plan(align(graph="copied.adjlist"), align(graph="plain.adjlist"))


def test_a_comment_before_json_is_named(align, tmp_path):
    (tmp_path / "g.json").write_text('// exported today\n{"nodes": [], "links": []}')
    assert "JSON has no comments" in align(graph="g.json", status=2)
