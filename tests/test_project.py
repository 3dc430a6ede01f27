"""The layers, the declared dependencies and the manual hold together."""

import ast
import doctest
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import tplib

ROOT = Path(__file__).parent.parent
LAYERS = [
    "core",
    "flow",
    "models",
    "picture_data",
    "marking",
    "teaching",
    "papers",
    "exercises",
    "tables",
    "views",
    "widgets",
    "commands",
    "cli",
]
TYPES_ONLY = re.compile(r"^if TYPE_CHECKING:\n(    .*\n)+", re.MULTILINE)  # a plan names its problem's type
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def layer(parts):
    return LAYERS.index(parts[0]) if parts and parts[0] in LAYERS else 0


def test_imports_point_up_the_layers():
    for path in ROOT.glob("tplib/**/*.py"):
        parts = path.relative_to(ROOT / "tplib").with_suffix("").parts
        if parts in (("__init__",), ("__main__",)):
            continue
        for node in ast.walk(ast.parse(TYPES_ONLY.sub("", path.read_text("utf-8")))):
            if isinstance(node, ast.ImportFrom) and node.level:
                for name in [node.module] if node.module else [alias.name for alias in node.names]:
                    target = [*parts[: -node.level], *name.split(".")]
                    assert layer(target) <= layer(parts), f"{path} imports {target}"
            elif isinstance(node, ast.Import | ast.ImportFrom):
                package = (getattr(node, "module", None) or node.names[0].name).split(".")[0]
                lowest = {
                    "tplib": len(LAYERS),
                    "matplotlib": LAYERS.index("views"),
                    "ipywidgets": LAYERS.index("widgets"),
                }
                assert layer(parts) >= lowest.get(package, 0), f"{path} imports {package}"


def test_the_solvers_hold_no_presentation():
    presentation = re.compile(
        "tableau|caption|corner_name|colou?r|html|chart|widget|trace|(^|_)steps?$", re.IGNORECASE
    )
    for path in (path for name in LAYERS[:3] for path in ROOT.glob(f"tplib/{name}/*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Attribute):
                name = node.attr if isinstance(node, ast.Attribute) else node.name
                assert not presentation.search(name), f"{path} has {name}"


def test_no_layer_uses_anothers_private_members():
    defined, used = {}, []
    for path in ROOT.glob("tplib/*/**/*.py"):
        parts = path.relative_to(ROOT / "tplib").parts
        own = defined.setdefault(parts[0], {"_fields", "_replace", "_asdict", "_repr_mimebundle_"})
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.FunctionDef):
                own.add(node.name)
            elif isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
                own.add(node.target.id)
            elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                own.add(node.attr)
            elif isinstance(node, ast.Attribute) and re.match("_[a-z]", node.attr):
                used.append((parts[0], node.attr, path))
            elif isinstance(node, ast.ImportFrom) and node.level >= len(parts):
                names = [*(node.module or "").split("."), *(alias.name for alias in node.names)]
                assert not [name for name in names if name.startswith("_")], path
    assert used and not [(name, path) for layer, name, path in used if name not in defined[layer]]


def test_importing_tplib_loads_only_the_solvers():
    code = "import sys, tplib; print(*sys.modules); tplib.widgets.explore, tplib.tables, tplib.read"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"matplotlib", "ipywidgets", "openpyxl"} & set(loaded)
    parts = {name.split(".")[1] for name in loaded if name.startswith("tplib.")}
    assert parts - {"distributions"} == {"core", "flow", "models"}
    assert set(tplib.__all__) <= set(dir(tplib))


def test_the_citation_and_the_readme_name_this_version():
    assert f"version: {tplib.__version__}\n" in (ROOT / "CITATION.cff").read_text()
    assert f"Version {tplib.__version__} " in (ROOT / "README.md").read_text("utf-8")


def test_the_conda_environment_is_in_step_with_the_package():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    listed = re.findall(r"^  - (\S+>=\S+)$", (ROOT / "environment.yml").read_text(), re.MULTILINE)
    assert listed == ["python" + project["requires-python"], *project["dependencies"]]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manuals_examples_run_and_its_links_lead_somewhere(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text("utf-8"), {"tplib": tplib}
    assert not re.search("^(<<<<<<<|>>>>>>>) ", text, re.MULTILINE), "a merge was left unfinished"
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists(), link
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(code, names)
    for session in re.findall(r"```pycon\n(.*?)```", text, re.DOTALL):
        assert (
            not doctest.DocTestRunner()
            .run(doctest.DocTestParser().get_doctest(session, names, page.name, None, 0))
            .failed
        )


@pytest.mark.parametrize("name", tplib.models.MODELS)
def test_each_model_has_a_template(name):
    assert type(tplib.read(ROOT / "docs" / "templates" / f"{name}.csv")).__name__ == name


def test_no_file_has_a_leading_underscore_or_hides_a_public_name():
    assert not list(ROOT.glob("tplib/**/_[a-z]*.py"))
    for package in (tplib.exercises, tplib.tables, tplib.views, tplib.widgets):
        assert not {path.stem for path in Path(package.__file__).parent.iterdir()} & set(package.__all__)
