"""The catalogues and the code agree: no key is missing, unused or different between the languages."""

import ast
import importlib
import re
import string
import tomllib
from functools import cache

import pytest

from stdcalc.messages import DEFAULT_LANGUAGE, LANGUAGES, Catalogue
from tests.support import ROOT

PACKAGE = ROOT / "stdcalc"
MODULES = sorted(path for path in PACKAGE.rglob("*.py") if path.stem != "__main__")
FOLDERS = sorted(path.parent for path in PACKAGE.rglob(f"{DEFAULT_LANGUAGE}.toml"))
TRANSLATED_TABLES = ("names", "texts", "errors")
# What a method of a sheet puts before the key that it is given.
SHEET_PREFIXES = {"text": "", "notice": "notice.", "section": "section.", "assume": "assumption."}
ERROR_MAKERS = ("StdcalcError", "UnplacedError", "ProcedureMistakeError", "Problem", "problem", "refusal")

each_folder = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: str(folder.relative_to(ROOT)))


@cache
def texts_in(folder, language=DEFAULT_LANGUAGE):
    tables = tomllib.loads((folder / f"{language}.toml").read_text("utf-8"))
    return {(table, key): text for table in TRANSLATED_TABLES for key, text in tables.get(table, {}).items()}


def blanks_of(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


@cache
def nodes_of(module):
    kinds = (ast.Call, ast.Constant, ast.JoinedStr, ast.AnnAssign, ast.keyword)
    return [node for node in ast.walk(ast.parse(module.read_text("utf-8"))) if isinstance(node, kinds)]


def calls_in(module):
    return [node for node in nodes_of(module) if isinstance(node, ast.Call)]


def is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


@cache
def procedure_of(path):
    """The folder of the one procedure that a file belongs to, if any."""
    parts = path.relative_to(PACKAGE).parts
    return parts[1] if len(parts) > 1 and parts[0] == "procedures" and parts[1] != "common" else None


def can_meet(module, folder):
    """One procedure's code never reads the texts of another."""
    procedures = {procedure_of(module), procedure_of(folder)} - {None}
    return len(procedures) < 2


@each_folder
@pytest.mark.parametrize("language", [language for language in LANGUAGES if language != DEFAULT_LANGUAGE])
def test_each_language_has_every_text_with_the_same_blanks(folder, language):
    translated = {key: blanks_of(text) for key, text in texts_in(folder, language).items()}
    assert translated == {key: blanks_of(text) for key, text in texts_in(folder).items()}


def requests_in(module):
    """Each call that names a text by a literal key: the call, the text's table and key, and where it may stand."""
    name = ".".join(module.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for call in calls_in(module):
        if not (isinstance(call.func, ast.Attribute) and call.args and is_text(call.args[0])):
            continue
        owner = ast.unparse(call.func.value)
        method = call.func.attr
        key = call.args[0].value
        if owner.isupper() and method in ("text", "error"):
            catalogue = getattr(importlib.import_module(name), owner, None)
            if isinstance(catalogue, Catalogue):
                yield call, (f"{method}s", key), catalogue.folders
        elif re.search(r"(sheet|part|scope)$", owner) and method in SHEET_PREFIXES:
            folders = [folder for folder in FOLDERS if can_meet(module, folder)]
            yield call, ("texts", SHEET_PREFIXES[method] + key), folders


def is_answered(call, key, folders):
    given = {keyword.arg for keyword in call.keywords}
    texts = [texts_in(folder)[key] for folder in folders if key in texts_in(folder)]
    # A keyword without a name is `**arguments`, which may fill any blank.
    return any(None in given or blanks_of(text) <= given for text in texts)


def test_every_text_that_the_code_asks_for_exists_and_has_its_blanks_filled():
    requests = [(module, *request) for module in MODULES for request in requests_in(module)]
    unanswered = [
        f"{module.relative_to(ROOT)}:{call.lineno} {key}"
        for module, call, key, folders in requests
        if not is_answered(call, key, folders)
    ]
    assert requests
    assert unanswered == []


@cache
def words_of(module):
    """What a key can be made of: the module's strings, and the names of its fields and arguments."""
    words = set()
    for node in nodes_of(module):
        if is_text(node):
            words.add(node.value)
        elif isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
            words.add(node.target.id)
        elif isinstance(node, ast.keyword) and node.arg:
            words.add(node.arg)
    return words | {word.replace("_", "-") for word in words} | {word.replace("-", "_") for word in words}


@cache
def patterns_of(module):
    """The module's f-strings that look like keys, with a group for each blank."""
    patterns = set()
    for node in nodes_of(module):
        if isinstance(node, ast.JoinedStr):
            fixed = "".join(part.value for part in node.values if is_text(part))
            if re.fullmatch(r"[\w.-]+", fixed):
                patterns.add("".join(re.escape(part.value) if is_text(part) else "(.*)" for part in node.values))
    return patterns


def can_be_made(key, words, patterns):
    if key in words or key.isdigit() or not key:
        return True
    matches = filter(None, (pattern.fullmatch(key) for pattern in patterns))
    return any(all(can_be_made(part, words, patterns) for part in match.groups()) for match in matches)


@each_folder
def test_every_text_is_used(folder):
    modules = [module for module in MODULES if can_meet(module, folder)]
    words = set().union(*map(words_of, modules))
    for template in (ROOT / "templates").glob("*.html"):
        words |= set(re.findall(r"[\w.-]+", template.read_text("utf-8")))
    patterns = [re.compile(pattern) for pattern in set().union(*map(patterns_of, modules))]
    assert [key for _, key in texts_in(folder) if not can_be_made(key, words, patterns)] == []


def is_sentence(node):
    parts = node.values if isinstance(node, ast.JoinedStr) else [node]
    return any(is_text(part) and re.search(r"[a-z]{2} [a-z]{2}", part.value) for part in parts)


def test_no_error_is_worded_in_the_code():
    worded = [
        f"{module.relative_to(ROOT)}:{call.lineno}"
        for module in MODULES
        for call in calls_in(module)
        if any(map(is_sentence, call.args)) and ast.unparse(call.func).rpartition(".")[2] in ERROR_MAKERS
    ]
    assert worded == []
