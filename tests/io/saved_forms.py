"""Writes a graph, given as edges (from, to, weight) among nodes 1 to n, in each file format."""

import gzip
import io

import h5py
import numpy as np
import scipy.io
import scipy.sparse
from workbooks import workbook


def adjacency(edges):
    ends, weights = np.array(edges)[:, :2].T.astype(int) - 1, np.array(edges)[:, 2]
    matrix = np.zeros((ends.max() + 1,) * 2)
    matrix[ends[0], ends[1]] = matrix[ends[1], ends[0]] = weights
    return matrix


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


def lines(row, head="", node="", middle="", tail="", encoding="utf-8"):
    """Returns a function that writes edges as text from these templates.

    `head` may use the node count {n}, `node` the node {u}, and `middle` the edge count {m}. `row`
    may use the ends {u} and {v}, the weight {w} ({c} with a decimal comma), and the edge's index
    {k} from 0 or {r} from 1.
    """

    def write(edges):
        n, m = len(adjacency(edges)), len(edges)
        text = head.format(n=n) + "".join(node.format(u=u) for u in range(1, n + 1))
        text += middle.format(m=m)
        for k, (u, v, w) in enumerate(edges):
            text += row.format(u=u, v=v, w=w, c=str(w).replace(".", ","), k=k, r=k + 1)
        return (text + tail).encode(encoding)

    return write


def gzipped(write):
    return lambda edges: gzip.compress(write(edges))


GRAPHML_EDGE = '<edge source="{u}" target="{v}"><data key="w">{w}</data></edge>\n'
GRAPHML_HEAD = (
    '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    '<key id="w" for="edge" attr.name="weight" attr.type="double"/>\n'
    '<key id="v" for="node" attr.name="name" attr.type="string"/>\n<graph>\n'
)
GRAPHML = {"head": GRAPHML_HEAD, "tail": "</graph></graphml>\n"}
WEIGHTED = {
    "tsv": lines("{u}\t{v}\t{w}\n"),
    "csv": lines("{u},{v},{w}\r\n", "Source,TARGET,weight\r\n"),
    "spaces": lines("  {u}   {v} {w}\n\n"),
    "networkx": lines("{u} {v} {{'weight': {w}}}\n"),
    "byte-order mark": lines("{u},{v},{w}\n", "from,to,weight\n", encoding="utf-8-sig"),
    "utf-16": lines("{u}\t{v}\t{w}\r\n", "gene1\tgene2\tscore\r\n", encoding="utf-16"),
    "french": lines("{u};{v};{c}\r\n", "Réseau\r\nde;à;poids\r\n"),
    "old mac": lines("{u},{v},{w}\r"),
    "excel": lines("{u};{v};{c}\r\n;;\r\n", "sep=;\r\n"),
    "quotes": lines('"{u}","{v}","{c}"\n'),
    "comments": lines("{u} {v} {w} # seen\n% more\n", "# A network\n"),
    "title": lines("{u},{v},{w}\n", "My network,,\n,,\nsource,target,weight\n"),
    "pandas": lines("{k},{u},{v},{w}\n", ",source,target,weight\n"),
    "r": lines('"{r}",{u},{v},{w}\n', '"","from","to","weight"\n'),
    "gephi": lines("{u},{v},Undirected,{k},,{w}\n", "Source,Target,Type,Id,Label,Weight\n"),
    "string": lines("{u}\t{v}\t0.1\t{w}\n", "#node1\tnode2\thomology\tcombined_score\n"),
    "mtx": lambda edges: saved(scipy.io.mmwrite, scipy.sparse.coo_matrix(adjacency(edges))),
    "mtx array": lambda edges: saved(scipy.io.mmwrite, adjacency(edges), symmetry="general"),
    "graphml": lines(GRAPHML_EDGE, node='<node id="{u}"/>\n', **GRAPHML),
    "graphml with names": lines(
        GRAPHML_EDGE.replace('"{', '"n1{'),
        node='<node id="n1{u}"><data key="v">{u}</data></node>\n',
        encoding="utf-16",
        **GRAPHML,
    ),
    "matrix": lambda edges: saved(np.savetxt, adjacency(edges)),
    "mat": lambda edges: saved(scipy.io.savemat, {"A": adjacency(edges), "n": 1}),
    "xlsx": lambda edges: workbook(edges=[("from", "to", "weight"), *edges], empty=[]),
    "pajek": lines("{u} {v} {w}\n", "*Vertices {n}\n*Edges\n"),
    "gml": lines(
        "edge [ source {u} target {v} weight {w} ]\n", "graph [\n", "node [ id {u} ]\n", tail="]"
    ),
    "leda": lines(
        "{u} {v} 0 |{{{w}}}|\n", "LEDA.GRAPH\nstring\ndouble\n-2\n{n}\n", "|{{{u}}}|\n", "{m}\n"
    ),
}
UNWEIGHTED = {
    "snap": lines("{u}\t{v}\n", "# Undirected graph\n# Nodes: {n}\n# FromNodeId\tToNodeId\n"),
    "sif": lines("{u} pp {v}\n"),
    "sif with tabs": lines("{u}\tinteracts with\t{v}\n"),
    "leda with zeros": lines(
        "{u} {v} 0 |{{0}}|\n", "LEDA.GRAPH\nvoid\nlong\n-2\n{n}\n", "|{{}}|\n", "{m}\n"
    ),
}


def save_mat73(path, variables):
    """Saves variables as MATLAB's -v7.3 does. A callable value is called with the HDF5 file and the
    name, and writes the variable itself."""
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            if callable(value):
                value(file, name)
            elif scipy.sparse.issparse(value):
                group = file.create_group(name)
                group.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
                group["data"] = value.data.astype(float)
                group["ir"], group["jc"] = value.indices.astype("u8"), value.indptr.astype("u8")
            else:
                file.create_dataset(name, data=value.T.astype(float), compression="gzip")
            file[name].attrs["MATLAB_class"] = np.array("double", "S7")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")
