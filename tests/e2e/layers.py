"""Includes go down the map in HACKING.md, and never round."""

import graphlib
import re

from harness import TOP, Case, main


def includes():
    """For each source file, the project's files that it includes."""
    files = [path for top in ("cli", "ui", "src") for path in (TOP / top).rglob("*.[ch]")]
    return {str(path.relative_to(TOP)): [name if (TOP / name).exists() else f"src/{name}"
                                         for name in re.findall(r'(?m)^#include "(.+)"', path.read_text())]
            for path in files}


def folders_of_the_map():
    return re.findall(r"(?m)^\| `(\S+)/` \|", (TOP / "HACKING.md").read_text())


def going_up(graph, folders):
    def rank(name):
        return folders.index(max((folder for folder in folders if name.startswith(folder + "/")), key=len))

    return [(name, other) for name, others in graph.items() for other in others if rank(other) < rank(name)]


def circle(graph):
    """In ui/ and cli/, a header and its source count as one, so that two modules cannot call each other."""
    def module(name):
        return name if name.startswith("src/") else name.rsplit(".", 1)[0]

    sorter = graphlib.TopologicalSorter()
    for name, others in graph.items():
        sorter.add(module(name), *{module(other) for other in others} - {module(name)})
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return []


class Layers(Case):
    def test_the_map_has_every_folder(self):
        found = {str(path.relative_to(TOP)) for top in ("ui", "src") for path in (TOP / top).rglob("*") if path.is_dir() and path.name != ".deps"}
        self.assertCountEqual(folders_of_the_map(), found | {"cli", "ui"})

    def test_no_include_goes_up(self):
        self.assertEqual(going_up(includes(), folders_of_the_map()), [])
        self.assertTrue(going_up({"ui/widgets/row.c": ["ui/state.h"]}, folders_of_the_map()))

    def test_no_include_goes_round(self):
        self.assertEqual(circle(includes()), [])
        self.assertTrue(circle(includes() | {"ui/state.c": ["ui/handle_requests.h"]}))

    def test_the_terminal_knows_no_projector_and_alone_knows_ncurses(self):
        for name, others in includes().items():
            if name.startswith("ui/terminal/"):
                self.assertEqual([other for other in others if not other.startswith(("ui/terminal/", "src/base/"))], [], name)
            else:
                self.assertNotIn("curses.h>", (TOP / name).read_text(), name)


if __name__ == "__main__":
    main()
