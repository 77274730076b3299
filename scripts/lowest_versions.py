"""Runs the tests with the lowest version of each dependency that pyproject.toml allows, in an environment of its own.

Arguments go to pytest. It needs uv on PATH. A bound that cannot be installed is an error too, since nothing tests it.
"""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parent.parent
LOWER_BOUND = re.compile(r"(?P<name>[\w.-]+(?:\[\w+\])?)>=(?P<version>[0-9.]+)")


def lowest_pins(project: dict) -> list[str]:
    extras = [requirement for extra in project["optional-dependencies"].values() for requirement in extra]
    pins = []
    for requirement in [*project["dependencies"], *extras]:
        bound = LOWER_BOUND.match(requirement)
        if bound is None:
            sys.exit(f"pyproject.toml gives no lowest version of {requirement}")
        pins.append(f"{bound['name']}=={bound['version']}")
    return pins


def main(pytest_arguments: list[str]) -> int:
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    pins = lowest_pins(settings["project"])
    test_tools = [tool for tool in settings["dependency-groups"]["dev"] if tool not in ("mypy", "ruff")]
    with TemporaryDirectory(prefix="stdcalc-lowest-") as folder:
        python = str(Path(folder) / "bin" / "python")
        subprocess.run(["uv", "venv", "--quiet", "--python", sys.executable, folder], check=True)
        install = ["uv", "pip", "install", "--quiet", "--compile-bytecode", "--python", python]
        if subprocess.run([*install, "--editable", str(ROOT), *pins, *test_tools], check=False).returncode:
            sys.exit("The lowest versions cannot be installed together; raise a bound in pyproject.toml.")
        print("Testing with", ", ".join(pins), flush=True)
        environment = os.environ | {"NUMBA_CACHE_DIR": str(Path(folder) / "numba")}
        tests = subprocess.run([python, "-m", "pytest", *pytest_arguments], cwd=ROOT, env=environment, check=False)
        return tests.returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
