"""The rules for folders and includes, as docs/architecture.md states them."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
LAYERS = ["blocks", "runtime", "io", "config", "tools"]
MOST_MODULES = 16


def sources(*folders):
    return [path.relative_to(ROOT) for folder in folders for path in (ROOT / folder).rglob("*")
            if path.suffix in (".cpp", ".hpp", ".ts", ".tsx", ".py") and "node_modules" not in path.parts]


def includes():
    return [(source, Path(header)) for source in sources(*LAYERS)
            for header in re.findall(r'^#include "(.*)"', (ROOT / source).read_text(), re.M)]


def circles(edges):
    """Among the children of each folder that has subfolders, where a header and its source are one child."""
    graphs = defaultdict(lambda: defaultdict(set))
    parents = set()
    for edge in edges:
        source, header = (path.with_suffix("").parts for path in edge)
        parents.update(source[:depth] for depth in range(len(source) - 1))
        for depth, (one, other) in enumerate(zip(source, header)):
            if one != other:
                graphs[source[:depth]][one].add(other)
                break
    found = {}
    for folder in parents:
        try:
            TopologicalSorter(graphs[folder]).prepare()
        except CycleError as error:
            found["/".join(folder)] = set(error.args[1])
    return found


def test_a_layer_includes_only_those_below_it():
    for source, header in includes():
        assert header.parts[0] in LAYERS[:LAYERS.index(source.parts[0]) + 1], f"{source} includes {header}"


def test_no_include_runs_in_a_circle():
    assert circles(includes()) == {}


def test_a_circle_through_different_files_of_two_folders_is_found():
    edges = [("io/a/one.cpp", "io/b/two.hpp"), ("io/b/deep/three.cpp", "io/loose.hpp"), ("io/loose.cpp", "io/a/four.hpp")]
    assert circles([map(Path, edge) for edge in edges]) == {"io": {"a", "b", "loose"}}


def test_no_folder_is_crowded():
    modules = defaultdict(set)
    for source in sources(*LAYERS, "tests"):
        modules[source.parent].add(source.stem)
    assert {folder: len(names) for folder, names in modules.items() if len(names) > MOST_MODULES} == {}


@pytest.mark.parametrize("layer", LAYERS)
def test_the_tests_mirror_the_sources(layer):
    homes = [ROOT / layer, ROOT / layer / "takt"]
    for folder in {source.parent.relative_to(Path("tests", layer)) for source in sources(f"tests/{layer}")} - {Path("examples")}:
        assert any((home / folder).is_dir() for home in homes), f"tests/{layer}/{folder}"
