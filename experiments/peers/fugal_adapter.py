"""Runs FUGAL (Bommakanti et al. 2024) from a checkout of idea-iitd/Fugal."""

import importlib
import sys
from pathlib import Path
from typing import Any

from fastalign_peer import Graph, Skip, Task, matching_matrix, serve
from planetalign_checkout import defaults_of, version_of


class Fugal:
    def prepare(self, task: Task) -> dict[str, Any]:
        if task.device != "cpu":
            raise Skip("FUGAL runs on the CPU alone")
        sys.path.insert(0, task.checkout)
        try:
            self.library, self.networkx, torch = map(
                importlib.import_module, ("helpers.pred", "networkx", "torch")
            )
        except ModuleNotFoundError as error:
            raise Skip(
                f"{sys.executable} cannot import FUGAL ({error}): pass --peer-python PYTHON, "
                "which has its requirements"
            ) from error
        # FastAlign flushes denormals too. Threads inherit the mode, so it is set before any work.
        torch.set_flush_denormal(True)
        torch.set_num_threads(task.threads)
        defaults = defaults_of(self.library.predict_alignment)
        if unknown := sorted(task.settings.keys() - defaults.keys()):
            raise ValueError(f"FUGAL has no setting {unknown[0]}: it has {', '.join(defaults)}")
        self.settings = defaults | task.settings
        self.graphs = [self.graph_of(graph) for graph in (task.graph1, task.graph2)]
        ring = self.networkx.cycle_graph(64)
        self.library.fugal(ring, ring, **self.settings)
        about = {"settings": self.settings, "torch": torch.__version__}
        return version_of(Path(task.checkout)) | about

    def graph_of(self, graph: Graph) -> Any:
        """Returns a NetworkX graph as FUGAL needs it: unweighted, with its nodes in order."""
        result = self.networkx.empty_graph(graph.nodes)
        result.add_edges_from(graph.edges.T.tolist())
        return result

    def align(self, task: Task) -> Any:
        return matching_matrix(self.library.fugal(*self.graphs, **self.settings), task)


if __name__ == "__main__":
    fugal = Fugal()
    serve(fugal.align, fugal.prepare)
