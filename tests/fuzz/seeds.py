"""seeds.py FOLDER writes each fuzz target's seed inputs, all valid files, to FOLDER/TARGET.

A seed's first byte selects the options with which targets.cpp reads the rest.
"""

import gzip
import io
import struct
import sys
import zipfile
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse

TABLES = [
    (0, "a b\nb c 2.5\n# note\nc d {'weight': np.float64(2.0)}\n"),
    (0, '\ufeffsep=;\r\nTitle\r\nSource;Target;Type;Weight\r\n"a""";é;x;1.200,5\r\nb;é;y;0,5\r\n'),
    (0, "#protein1 protein2 combined_score\na b 900\nb c 150 # why\n"),
    (0, '"","V1","V2"\n"1","a","b"\n"2","b","c"\n'),
    (0, "1\t9\t2\n2\t9\t3\n3\t9\t1\n"),
    (0, "from,to\nä,b\nb,c\n".encode("utf-16")),
    (0, "caf\xe9|b\nb|c\n".encode()),
    (48, "w,x,y,z\n1,2,3,4\n"),
    (1, ",node1,node2\n0,a,1\n1,c,3\n"),
    (1, gzip.compress(b"a\t1\nb\t2\n", mtime=0)),
    (2, "Label,Id\nA,a\nB,b\nC,c\nD,d e\n"),
    (2, '{"a": 1, "b": 0, "\\u00e9": 3, "c": 2}'),
    (3, "id f g\n1 1 -2.5\n2 3e2 4\n3 0 0\n4 1 1\n"),
    (3, ",id,f\n0,1,1\n1,2,3\n2,3,0\n"),
]
N_TRIPLES = [
    (0, '# note\n<a> <p> <b\\u00e9> .\n_:x <q> <a> <g> .\n<a> <n> "1 \\" 2"^^<t> . # why\n'),
    (0, '<a> <p> _:b.\r\n<a> <n> "x"@en .\r\n'),
]
BANNER = "%%MatrixMarket matrix "
MATRICES = [
    (0, BANNER + "coordinate pattern symmetric\n% note\n3 3 2\n2 1\n3 2\n"),
    (0, BANNER + "coordinate real general\n3 3 2\n1 2 .5\n3 3 1e3\n"),
    (24, BANNER + "array integer symmetric\n2 2\n0\n1\n2\n"),
    (1, BANNER + "array real general\n3 2\n1\n2\n3\n-4\n5\n6\n"),
    (1, BANNER + "coordinate real symmetric\n3 3 2\n2 1 -1\n3 3 2\n"),
]
GRAPHML = [
    (
        0,
        '<?xml version="1.0" encoding="ISO-8859-1"?><graphml><key id="w" for="edge" '
        'attr.name="weight" attr.type="double"><default>2</default></key><key id="v" for="node" '
        'attr.name="name"/><graph edgedefault="directed"><node id="n0"><data key="v">é&amp;&#x41;'
        '</data></node><node id="n1"><data key="v"><![CDATA[b]]></data></node><edge source="n0" '
        'target="n1"/><edge source="n1" target="n1"><data key="w">.5</data></edge>'
        "</graph></graphml>",
    ),
    (
        12,
        '<graphml><key id="d" for="node" yfiles.type="nodegraphics"/><graph><node id="n0"><data '
        'key="d"><y:S><y:NodeLabel>a</y:NodeLabel></y:S></data><graph><node id="n0::n0"><data '
        'key="d"><y:NodeLabel>b</y:NodeLabel></data></node></graph></node><edge source="n0" '
        'target="n0::n0"/></graph></graphml>',
    ),
    (
        0,
        "<!DOCTYPE g><!--c--><graphml><graph><edge source='a' target='b' weight='2'/>"
        "</graph></graphml>",
    ),
    (
        3,
        '<graphml><graph><node id="1"><data key="label">a</data><data key="SUID">1</data></node>'
        '<edge source="1" target="1"><data key="weight">3</data></edge></graph></graphml>',
    ),
    (
        12,
        '<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" '
        'title="score" type="float"><default>2</default></attribute></attributes><nodes><node '
        'id="0" label="a"><nodes><node id="1" label="b"/></nodes></node></nodes><edges><edge '
        'source="0" target="1"><attvalues><attvalue for="0" value="3"/></attvalues></edge>'
        "</edges></graph></gexf>",
    ),
    (
        12,
        '<graph directed="1"><node id="7" label="a"><att><graph><node id="8" label="b"/><node '
        'xlink:href="#7"/></graph></att></node><edge source="7" target="8" weight="2"><att '
        'name="w" type="real" value="1"/></edge></graph>',
    ),
]
LEDA = [
    (0, "LEDA.GRAPH\nstring\nlong\n-2\n3\n|{a}|\n|{b c}|\n|{é}|\n2\n1 2 0 |{0}|\n2 3 0 |{0}|\n"),
    (12, "#header\nLEDA.GRAPH\nvoid\ndouble\n2\n|{}|\n|{}|\n#edges\n2\n1 2 2 |{.5}|\n2 1 1 |{}|\n"),
    (1, "LEDA.GRAPH\nint\nstring\n-1\n2\n|{7}|\n|{7}|\n1\n1 2 0 |{x}|\n"),
]
SIF = [
    (0, "a pp b c d\nlone\n# note\nb pd c # why\n"),
    (0, 'source\tinteraction\ttarget\na b\tbinds to\t"c"\td\nlone one\n'),
    (12, "1 pp 2\n2 pp 3\n4\n"),
]
MITAB = "\t-" * 4 + '\tpsi-mi:"MI:0018"(x)\t-\t-\ttaxid:1\ttaxid:1' + "\t-" * 4 + "\n"
HIT = "\t90.5\t100\t3\t0\t1\t100\t1\t100\t1e-50\t200\n"
TEXTS = {
    "prior": [
        (0, "a 1 2.5\n2 b 1\na 1 3\nd 1 0\n"),
        (0, "a\t1" + HIT + "b\t2" + HIT),
        (0, "# BLASTP\n# Fields: subject id, query id, evalue\n1\ta\t1e-9\n2\tb\t0.0\n"),
        (0, ",query,target,bits,evalue\n0,a,1,50,1e-9\n"),
        (0, ",1,2,3\na,1,0,2\nb,0,3,0\n"),
        (2, "a;1;0,5\n"),
    ],
    "categories": [
        (0, "who,kind\na,x\nb,\nc,y\n\f1 y\n2 z\n3 y\n"),
        (0, "id,f,g\na,x,u\nb,y,u\nc,x,é\n\fid,g,f\n1,u,X\n2,v,y\n3,u,y\n"),
        (44, "id,f,g\na,1,X\nb,2,1\nc,3,2\n\fid,f,g\n1,1,1\n2,2,Y\n3,3,X\n"),
    ],
    "gml": [
        (
            12,
            'Creator "x"\n# note\ngraph [ directed 1 node [ id 0 label "&#233;&amp;" graphics [ x '
            '1 ] ] node [ id 1 label "b" ] edge [ source 0 target 1 value 2.5 ] ]',
        )
    ],
    "pajek": [
        (12, '*Network n\n*Vertices 3\n1 "a b" 0.1\n*Arcs\n1 2 .5 c Red\n*Edgeslist\n1 2 3\n'),
        (0, "*Vertices 3 1\n*Matrix\n1 2\n*Partition p\n*Vertices 3\n1\n"),
    ],
    "json": [
        (
            12,
            '{"directed":true,"nodes":[{"id":[0,1]},{"id":2}],"links":[{"source":[0,1],"target":2,"weight":0.5}]}',
        ),
        (0, '{"nodes":[{"name":"a"},{"name":"b"}],"edges":[{"source":0,"target":1}]}'),
        (
            0,
            '{"elements":{"nodes":[{"data":{"key":"a"}}],"edges":[{"from":"a","target":{"id":"a"}}]}}',
        ),
    ],
    "metis": [(12, "% note\n4 2\n2\n1 4\n\n2\n"), (0, "2 1 011 2\n1 1 2 5\n1 1 1 5\n")],
    "adjlist": [(12, "# note\na b c\nb c\nc\n"), (0, "1: 2, 3\n2: 3\n"), (0, "a b,c\nc,d,e\n")],
    "matrix": [
        (12, "0 1 0\n1 0 1\n0 1 0\n"),
        (12, '"","V1","V2","V3"\n"1",0,1,1\n"2",1,0,0\n"3",TRUE,0,0\n'),
        (28, "Title\n;c;b;a\na;;-0,5;\nb;1;0;0\nc;0;0;0\n"),
        (0, "a b\na 0 1\nb 1 0\n"),
    ],
    "layouts": [
        (0, "% bip unweighted\n% 3 2 2\n1 1 1 99\n1 2 1 99\n2 1 1 99\n"),
        (0, "a:1\ta:2" + MITAB + "a:2\t-" + MITAB),
        (
            0,
            "#Entrez Gene\tOfficial Symbol Interactor A\tOfficial Symbol Interactor B\t"
            "Experimental System\tScore\n1\ta\tb\tx\t-\n",
        ),
        (0, "id,subject,predicate,object\n0,a,r,b\n"),
        (0, "a 1\nb {'weight': 2}\nb 0\n"),
        (0, "a r b\nb s c\nc r a\n"),
        (0, "4 5\n1 2\n1 3\n2 3\n3 4\n4 1\n"),
        (0, "".join(f"{k} {k % 11} {k % 3}\n" for k in range(12))),
    ],
}
SHEET_PARTS = {
    "xl/_rels/workbook.xml.rels": '<R><R Id="1" Type="/worksheet" Target="s.xml"/>'
    '<R Type="/sharedStrings" Target="/xl/t.xml"/></R>',
    "xl/workbook.xml": '<w><sheets><sheet name="a" r:id="1"/></sheets></w>',
    "xl/t.xml": "<sst><si><t>a</t></si><si><r><t>b\tc</t></r></si></sst>",
    "xl/s.xml": '<w><sheetData><row r="2"><c r="B2" t="s"><v>1</v></c>'
    '<c t="inlineStr"><is><t>d</t></is></c><c><f>1</f><v>2.0</v></c></row></sheetData></w>',
}


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


def numpy_seeds():
    x = np.arange(6).reshape(3, 2)
    edges = np.array([[0, 1, 2], [1, 2, 2]], "u1")
    arrays = {"edge_index1": edges, "edge_index2": edges.T.astype(">i4")}
    arrays.update(edge_weight1=np.ones(3, "f2"), edge_weight2=np.ones(3, "f4"))
    arrays.update(x1=x > 2, x2=x.astype("i1"), pos_pairs=edges[:, :1].T, test_pairs=edges.T)
    plain = {"edge_index1": edges, "edge_index2": edges, "test_pairs": edges}
    return [
        *((0, saved(np.save, x.astype(kind))) for kind in ("<f8", ">f4", "<f2", ">i2", "<u8")),
        (0, saved(np.lib.format.write_array, np.asfortranarray(-x), version=(2, 0))),
        (1, saved(np.savez, **plain, x1=None, other=x)),
        (1, saved(np.savez_compressed, **arrays)),
        (2, b"".join(saved(np.save, array) for array in arrays.values())),
        (2, 2 * saved(np.save, edges) + 5 * b"\x93NUMPY" + saved(np.save, edges)),
    ]


def big_endian_mat():
    """Builds a big-endian .mat file by hand, since SciPy writes only the native byte order."""
    file = b"MATLAB 5.0 MAT-file".ljust(124) + b"\1\0MI"
    for name in (b"a", b"b", b"H"):
        body = struct.pack(">8I", 6, 8, 6, 0, 5, 8, 1, 1)
        body += struct.pack(">2H4s2Hh2x", 1, 1, name, 2, 3, 1)
        file += struct.pack(">2I", 14, len(body)) + body
    return file


def mat_seeds():
    a, b = np.eye(3, k=1, dtype="u1"), np.eye(2, k=1)
    sparse = scipy.sparse.csc_matrix
    dense = {"a": a, "b": b, "H": np.eye(2, 3, dtype="f4"), "gnd": np.int16([[1, 1], [2, 2]])}
    final = {"a": sparse(a > 0), "b": sparse(b), "gndtruth": np.uint8([[1, 2]]), "n": 3, "s": "x"}
    final.update(a_node_label=sparse(np.ones((3, 1))), b_node_feat=np.int32([[1], [2]]))
    cells = dense | {"a_node_feat": np.empty((0, 0), object)}
    files = [
        saved(scipy.io.savemat, content, do_compression=packed)
        for content in (dense, final, cells)
        for packed in (False, True)
    ]
    return [(0, file) for file in (*files, gzip.compress(files[0], mtime=0), big_endian_mat())]


def binary_seeds():
    a = np.eye(3, k=1, dtype="u1")
    csr, coo = scipy.sparse.csr_matrix(a), scipy.sparse.coo_matrix(a)

    def arrays(*parts):
        return b"".join(saved(np.save, part) for part in parts)

    return [
        (0, saved(np.save, a)),
        (0, saved(np.savez, a=a, b=np.ones(2))),
        (0, saved(scipy.sparse.save_npz, csr)),
        (0, saved(scipy.io.savemat, {"a": csr.astype(float), "n": 3})),
        *((way, arrays(a.shape, csr.data, csr.indices, csr.indptr)) for way in (1, 2)),
        (3, arrays(a.shape, coo.data, coo.col, coo.row)),
    ]


def workbook_seeds():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in SHEET_PARTS.items():
            archive.writestr(name, content)
    return [(0, file.getvalue()), *((way, "\f".join(SHEET_PARTS.values())) for way in (1, 3))]


def write_seeds(folder):
    """Writes every fuzz target's seed inputs under `folder`, and returns their paths by target."""
    seeds = {"table": TABLES, "mtx": MATRICES, "leda": LEDA, "sif": SIF, "nt": N_TRIPLES}
    seeds["graphml"] = [(way, text.encode("latin-1")) for way, text in GRAPHML]
    seeds.update(numpy=numpy_seeds(), mat=mat_seeds())
    seeds.update(TEXTS, binary=binary_seeds(), xlsx=workbook_seeds())
    paths = {}
    for target, cases in seeds.items():
        (folder / target).mkdir(parents=True, exist_ok=True)
        paths[target] = [folder / target / f"seed-{k}" for k in range(len(cases))]
        for path, (way, file) in zip(paths[target], cases, strict=True):
            path.write_bytes(bytes([way]) + (file.encode() if isinstance(file, str) else file))
    return paths


if __name__ == "__main__":
    write_seeds(Path(sys.argv[1]))
