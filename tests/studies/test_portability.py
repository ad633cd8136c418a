"""What differs on Windows, as far as it can be simulated on any system."""

import ast
import codecs
import os

import pytest

from tests.studies.scenes import ROOT, antonov, write_schedule, write_study
from tests.studies.search.scenes import write_search

PRODUCT = ("antonov", "studies", "reports", "optim", "costdata")
POSIX_MODULES = {"fcntl", "grp", "pty", "pwd", "resource", "termios", "tty"}
POSIX_NAMES = {"fork", "setsid", "geteuid", "killpg", "pthread_sigmask", "SIGKILL", "SIGALRM"}
CODE_PAGE = os.environ | {
    "PYTHONIOENCODING": "cp1252",
    "PYTHONUTF8": "0",
    "PYTHONCOERCECLOCALE": "0",
    "LC_ALL": "C",
}


def nodes(node, into_functions):
    """The syntax tree that Windows runs; without function bodies, on import."""
    yield node
    skipped = node.body if isinstance(node, ast.FunctionDef) and not into_functions else []
    if isinstance(node, ast.If) and ast.unparse(node.test).startswith("sys.platform != 'win32'"):
        skipped = node.body
    for child in ast.iter_child_nodes(node):
        if child not in skipped:
            yield from nodes(child, into_functions)


def sources(*folders):
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        yield path.relative_to(ROOT), ast.parse(path.read_bytes())


def test_the_product_and_the_tests_imports_need_nothing_of_posix():
    found = []
    for path, tree in sources(*PRODUCT, "tests"):
        for node in nodes(tree, into_functions=path.parts[0] != "tests"):
            names = {alias.name for alias in node.names} if isinstance(node, ast.Import) else set()
            names |= {getattr(node, "module", None), getattr(node, "attr", None)}
            found += [f"{path}: {name}" for name in names & (POSIX_MODULES | POSIX_NAMES)]
    assert found == []


def test_the_product_names_the_encoding_of_every_text_file():
    found = []
    for path, tree in sources(*PRODUCT):
        for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
            last = getattr(call.func, "attr", getattr(call.func, "id", ""))
            name = ast.unparse(call.func) if last in ("open", "read_text", "write_text") else ""
            opens = name not in ("", "os.open")
            opens &= not name.endswith("archive.open")  # a zip file's members are bytes
            if opens and not any(sign in ast.unparse(call) for sign in ("'utf-8'", "b')")):
                found.append(f"{path}: {ast.unparse(call)}")
    assert found == []


def test_redirected_output_loses_no_symbol(tmp_path):
    study = write_study(tmp_path, title="α ≤ Балки 梁")
    assert "α ≤ Балки 梁" in antonov("check", study, env=CODE_PAGE).stdout
    assert "ξ" in antonov("check", write_study(tmp_path, ξ=1), env=CODE_PAGE).stderr


@pytest.mark.parametrize("command", [["run"], ["search", "--trials=2"]], ids=lambda c: c[0])
def test_a_byte_order_mark_comes_only_when_asked_for(tmp_path, command):
    study = write_search(tmp_path, demand=write_schedule(tmp_path, [("Ø1", 6, 5, 1)]))
    written = []
    for flags in ([], ["--bom"]):
        done = antonov(*command, study, *flags, cwd=tmp_path, env=CODE_PAGE)
        assert done.returncode == 0, done.stderr
        files = [path for path in (tmp_path / "results").glob("[a-z]*") if path.suffix != ".db"]
        written.append({path.name: path.read_bytes() for path in files})
    plain, marked = written
    assert sum(name.endswith(".csv") for name in plain) >= 2
    for name, content in plain.items():
        assert not content.startswith(codecs.BOM_UTF8)
        assert marked[name] == codecs.BOM_UTF8 * name.endswith(".csv") + content
