"""Converts a .pt file of PlanetAlign to a folder in the layout of the paper's authors.

Usage: python convert_planetalign.py GGI.pt $FASTALIGN_DATA/authors/GGI

It needs PyTorch, and loads tensors only, so a file cannot run code of its own.
"""

import argparse
import pickle
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ANCHOR_RATIO = 0.2


def write_folder(data: dict[str, Any], order: NDArray[np.int64], folder: Path) -> None:
    """Writes the dataset. `order` shuffles the true pairs, and the first fifth become anchors."""
    counts = [int(count) for count in data["number_of_nodes"]]
    if len(counts) != 2:
        raise ValueError(f"it has {len(counts)} graphs, and not two")
    attributes = data.get("node_attributes")
    for side, nodes in enumerate(counts):
        edges = np.asarray(data["edges"][side]).T
        both_ways = np.unique(np.concatenate([edges, edges[:, ::-1]]), axis=0)
        np.savetxt(folder / f"graph{side + 1}.txt", both_ways, "%.10f")
        if attributes is not None:
            features = np.asarray(attributes[side]).reshape(nodes, -1).T
            np.savetxt(folder / f"graph{side + 1}_feat.txt", features, "%.10f")
    pairs = np.asarray(data["anchor_links"])[order]
    anchors = int(ANCHOR_RATIO * len(pairs))
    np.savetxt(folder / "anchor_links.txt", pairs[:anchors], "%.10f")
    np.savetxt(folder / "test_pairs.txt", pairs[anchors:], "%.10f")
    (folder / "config.txt").write_text(
        f"g1_num_nodes={counts[0]}\ng2_num_nodes={counts[1]}\nuse_attr={attributes is not None:d}\n"
        "outer_iter=10\ninner_iter=5\ndirected=1\n",
        encoding="utf-8",
    )


def convert(source: Path, folder: Path) -> None:
    if folder.exists():
        raise ValueError(f"{folder} exists already")
    import torch

    data = torch.load(source, map_location="cpu", weights_only=True)
    if not isinstance(data, dict) or not {"number_of_nodes", "edges", "anchor_links"} <= set(data):
        raise ValueError("it is not a dataset of PlanetAlign")
    # Seed 0 gives PlanetAlign's own split into anchors and test pairs, which the authors used.
    torch.manual_seed(0)
    order = torch.randperm(len(data["anchor_links"])).numpy()
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        staged = Path(scratch) / "folder"
        staged.mkdir()
        write_folder(data, order, staged)
        staged.rename(folder)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="a .pt file")
    parser.add_argument("folder", type=Path, help="the folder to create")
    flags = parser.parse_args()
    try:
        convert(flags.source, flags.folder)
    except pickle.UnpicklingError:
        print(f"{flags.source} holds more than tensors, or is damaged", file=sys.stderr)
        return 2
    except (ImportError, OSError, RuntimeError, ValueError, EOFError) as error:
        print(f"cannot convert {flags.source}: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
