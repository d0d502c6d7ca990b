"""Regenerates the test fixtures from scikit-learn, NumPy, GraKeL, POT, NetworkX and igraph.

Usage: scripts/python scripts/fixtures.py
"""

import itertools
import json
from collections import Counter
from typing import Any

import grakel
import igraph
import networkx as nx
import numpy as np
import ot
from numpy.typing import NDArray
from scipy.spatial.distance import cdist
from sklearn.svm import SVC

from graphs import ROOT, Graph, Matrix, colours, load, uniform


def write(crate: str, name: str, content: object) -> None:
    (ROOT / "crates" / crate / "tests/fixtures" / name).write_text(json.dumps(content) + "\n")


def corrected_decisions(rows: Matrix, classes: NDArray[np.int64], c: float, spectrum: str) -> Matrix:
    """One against one, each pair from a full eigendecomposition."""
    columns = []
    for first, second in itertools.combinations(np.unique(classes), 2):
        members = np.flatnonzero((classes == first) | (classes == second))
        values, vectors = np.linalg.eigh(rows[np.ix_(members, members)])
        assert values[0] < -0.1, "the kernel must be clearly indefinite"
        corrected = np.abs(values) if spectrum == "krein" else np.maximum(values, 0)
        svc = SVC(C=c, kernel="precomputed", tol=1e-9).fit(
            vectors * corrected @ vectors.T, classes[members] == first
        )
        beta = np.zeros(len(members))
        beta[svc.support_] = svc.dual_coef_[0]
        if spectrum == "krein":
            beta = vectors * np.where(values < -1e-10, -1, 1) @ vectors.T @ beta
        columns.append(rows[:, members] @ beta + svc.intercept_[0])
    return np.column_stack(columns)


def svm_case(name: str, class_count: int, spectrum: str, c: float) -> dict[str, Any]:
    rng = np.random.default_rng(0)
    classes = np.arange(36) % class_count
    points = rng.normal(size=(44, 4))
    points[:36, 0] += classes
    points[[6, 12, 7]] = points[0]  # Twins, of one class and of two.
    distances = cdist(points, points[:36], "sqeuclidean")
    if spectrum == "none":
        rows = np.exp(-0.3 * distances)
        svc = SVC(C=c, kernel="precomputed", tol=1e-9, decision_function_shape="ovo").fit(rows[:36], classes)
        # With two classes, scikit-learn flips libsvm's sign.
        decisions = svc.decision_function(rows).reshape(44, -1) * (-1 if class_count == 2 else 1)
    else:
        rows = np.exp(-((0.15 * distances) ** 2)).round(12)
        decisions = corrected_decisions(rows, classes, c, spectrum)
    arrays = {"classes": classes.tolist(), "kernel": rows.round(12).tolist(), "decisions": decisions.tolist()}
    return {"name": name, "spectrum": spectrum, "c": c, **arrays}


def simple_spectrum_graph(rng: np.random.Generator) -> Graph:
    while True:
        upper = np.triu(rng.random((size := int(rng.integers(8, 13)), size)) < 0.35, 1)
        graph = Graph(
            [np.flatnonzero(row).tolist() for row in upper | upper.T], rng.integers(2, size=size).tolist()
        )
        if np.diff(np.sort(np.abs(np.linalg.eigvalsh(graph.adjacency())))).min() > 1e-3:
            return graph


def pyramid_match(graphs: list[Graph], depth: int, axes: int = 6, levels: int = 4) -> list[list[float]]:
    """The formula of Nikolentzos, Meladianos and Vazirgiannis (2017), level by level."""
    pyramids = []
    for graph, rounds in zip(graphs, colours(graphs, depth), strict=True):
        values, vectors = np.linalg.eigh(graph.adjacency())
        points = np.abs(vectors[:, np.argsort(-np.abs(values))[:axes]]).round(9)
        entries = [(row[v], axis, points[v, axis]) for row in rounds for v, axis in np.ndindex(points.shape)]
        pyramids.append(
            [
                Counter((colour, axis, min(int(x * 2**level), 2**level - 1)) for colour, axis, x in entries)
                for level in range(levels + 1)
            ]
        )

    def kernel(a: list[Counter[Any]], b: list[Counter[Any]]) -> float:
        shared = [(x & y).total() for x, y in zip(a, b, strict=True)]
        return shared[levels] + sum((shared[k] - shared[k + 1]) * 0.5 ** (levels - k) for k in range(levels))

    return [[kernel(a, b) for b in pyramids] for a in pyramids]


def continuous_wwl(graphs: list[Graph], attributes: list[Matrix], depth: int) -> list[list[float]]:
    features = []
    for graph, start in zip(graphs, attributes, strict=True):
        adjacency, rounds = graph.adjacency(), [start]
        adjacency += np.diag(adjacency.sum(axis=1) == 0)
        for _ in range(depth):
            rounds.append((rounds[-1] + adjacency @ rounds[-1] / adjacency.sum(axis=1, keepdims=True)) / 2)
        features.append(np.hstack(rounds))
    return [[ot.emd2(uniform(len(a)), uniform(len(b)), cdist(a, b)) for b in features] for a in features]


def metric_oracles() -> dict[str, Any]:
    rng = np.random.default_rng(0)
    oracles: dict[str, Any] = {}
    mutag = [graph.for_grakel() for graph in load(ROOT / "datasets", "MUTAG")[:12]]
    for name, kernel in [
        ("wl", grakel.WeisfeilerLehman),
        ("wl_oa", grakel.WeisfeilerLehmanOptimalAssignment),
    ]:
        for suffix, normalize in [("", False), ("_normalized", True)]:
            oracles[name + suffix] = kernel(n_iter=3, normalize=normalize).fit_transform(mutag).tolist()

    graphs = [simple_spectrum_graph(rng) for _ in range(6)]
    attributes = [rng.normal(size=(len(graph.labels), 3)).round(3) for graph in graphs]
    oracles["graphs"] = [
        {
            "edges": np.argwhere(graph.adjacency()).tolist(),
            "labels": graph.labels,
            "attributes": values.tolist(),
        }
        for graph, values in zip(graphs, attributes, strict=True)
    ]
    oracles["wl_pm"] = pyramid_match(graphs, 2)
    oracles["continuous_wwl"] = continuous_wwl(graphs, attributes, 2)

    oracles["gromov"] = []
    for _ in range(12):
        a, b = (cdist(points := rng.normal(size=(rng.integers(4, 13), 3)), points).round(6) for _ in range(2))
        value = ot.gromov.gromov_wasserstein2(a, b, uniform(len(a)), uniform(len(b)))
        oracles["gromov"].append([a.tolist(), b.tolist(), float(value)])
    return oracles


def graph_files() -> None:
    """One small molecule, as each library writes each format."""
    folder = ROOT / "crates/wwls-graph/tests/fixtures"
    graph = nx.Graph(kind="acid & base")
    for name, element, charge in [("a", "C", 0.5), ("b", "Ö<", -1.0), ("c", "C", 2.0), ("alone", "N", 0.0)]:
        graph.add_node(name, element=element, charge=charge)
    graph.add_edges_from([("a", "b", {"bond": 2}), ("b", "c", {"bond": 1})])
    nx.write_graphml(graph, folder / "networkx.graphml")
    nx.write_gml(graph, folder / "networkx.gml")
    for key in ["edges", "links"]:
        (folder / f"networkx-{key}.json").write_text(
            json.dumps(nx.node_link_data(graph, edges=key), indent=1)
        )
    other = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    other.write_graphml(str(folder / "igraph.graphml"))
    other.write_gml(str(folder / "igraph.gml"), creator="fixtures.py")


if __name__ == "__main__":
    cases = [
        svm_case("SVC, two classes", 2, "none", 10),
        svm_case("SVC, three classes", 3, "none", 1),
        svm_case("Krein, two classes", 2, "krein", 10),
        svm_case("Krein, three classes", 3, "krein", 3),
        svm_case("clipped", 2, "clip", 10),
    ]
    write("wwls-svm", "oracles.json", cases)
    write("wwls-metrics", "oracles.json", metric_oracles())
    graph_files()
