"""What pyproject.toml declares is what the code imports. `scripts/lowest_versions.py` tests the bounds themselves."""

import ast
import re
import sys
import tomllib
from importlib import metadata

from scripts.lowest_versions import lowest_pins
from tests.support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def package_name(requirement):
    return re.sub("[_.]", "-", re.match(r"[\w.-]+", requirement)[0].lower())


def imported_modules():
    modules = set()
    for path in (ROOT / "stdcalc").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                modules.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module)
    return {module.partition(".")[0] for module in modules} - {"stdcalc", *sys.stdlib_module_names}


def test_all_that_is_imported_is_declared_with_a_lowest_version():
    declared = {package_name(pin) for pin in lowest_pins(PROJECT)}
    providers = metadata.packages_distributions()
    undeclared = [
        module
        for module in imported_modules()
        if not declared & set(map(package_name, providers.get(module, [module])))
    ]
    assert undeclared == []
