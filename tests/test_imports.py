"""import-linter keeps the packages in their layers; this keeps the modules inside them free of circles."""

from graphlib import TopologicalSorter

import grimp


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph("stdcalc", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    # It raises CycleError, which names the modules of a circle.
    order = list(TopologicalSorter(imports).static_order())
    assert order.index("stdcalc.messages") < order.index("stdcalc.api")
