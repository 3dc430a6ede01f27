"""Build the course as static pages: ``python scripts/build_site.py FOLDER``.

The pages need no kernel, no server and no network, so they can go on any web host or a memory stick.
"""

import argparse
import hashlib
import io
import json
import re
import sys
import tomllib
import zipfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from website import pages, slides

from tplib.views.export import DECK_SCRIPT, DECK_STYLE

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
LESSONS = ROOT / "notebooks"
RECORD = ".built.json"  # what the last build wrote, so that the next replaces nothing else


def course_order(path: Path) -> tuple[bool, bool, str]:
    """The first lesson, then the lettered background, the numbered lessons and the reference."""
    return not path.name.startswith("00"), not path.name[0].isupper(), path.name


def executed(path: Path) -> nbformat.NotebookNode:
    """Run a lesson in a kernel where each widget shows as screens drawn in advance."""
    notebook = nbformat.read(path, as_version=4)
    script = str(HERE / "website" / "decks.py")
    notebook.cells.insert(
        0, nbformat.v4.new_code_cell(f"import runpy; runpy.run_path({script!r})['install']()")
    )
    NotebookClient(notebook, kernel_name="python3", store_widget_state=False).execute(cwd=path.parent)
    del notebook.cells[0]
    return notebook


def site_files(lessons: list[Path]) -> dict[str, bytes]:
    """Return the content of every file of the site, by its path."""
    entries = [pages.Entry.of(path.stem, nbformat.read(path, as_version=4)) for path in lessons]
    texts = {
        "index.html": pages.front_page(entries),
        "site.css": DECK_STYLE + pages.STYLE + slides.STYLE,
        # Not a module, which a browser would refuse to load from a memory stick.
        "site.js": DECK_SCRIPT.replace("export function", "function") + pages.SCRIPT + slides.SCRIPT,
    }
    for place, path in enumerate(lessons):
        print("running", path.name, flush=True)
        notebook, entry = executed(path), entries[place]
        texts[f"{path.stem}.html"] = pages.lesson_page(notebook, entries, place)
        if entry.has_lecture:
            texts[entry.lecture] = slides.lecture_page(notebook, entry)

    sources = {
        path.relative_to(LESSONS).as_posix(): path.read_bytes()
        for path in [*lessons, *LESSONS.glob("data/*")]
    }
    archives = {
        pages.ARCHIVE: zipped("tplib-course", sources),
        pages.PACKAGE: zipped("tplib", package_files()),
    }
    return {name: text.encode() for name, text in texts.items()} | sources | archives


def package_files() -> dict[str, bytes]:
    """Return what pip needs to install tplib: all that ``pyproject.toml`` puts in a wheel."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    tops = ["pyproject.toml", "README.md", "LICENSE"]
    tops += [top for key in ("only-include", "shared-data", "force-include") for top in wheel.get(key, ())]
    paths = [path for top in tops for path in (ROOT / top, *(ROOT / top).rglob("*")) if path.is_file()]
    names = sorted({path.relative_to(ROOT).as_posix() for path in paths})
    return {name: (ROOT / name).read_bytes() for name in names if not re.search(r"/(\.|__pycache__)", name)}


def zipped(folder: str, files: dict[str, bytes]) -> bytes:
    with io.BytesIO() as whole:
        with zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(f"{folder}/{name}", content)
        return whole.getvalue()


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def foreign_files(folder: Path, names: list[str]) -> list[str]:
    """Return those of the names that hold something which no build wrote, such as a student's work."""
    record = json.loads((folder / RECORD).read_text()) if (folder / RECORD).exists() else {}
    existing = [name for name in names if (folder / name).exists()]
    return [name for name in existing if digest((folder / name).read_bytes()) != record.get(name)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="where the pages go; an earlier build there is replaced")
    folder, lessons = parser.parse_args().folder, sorted(LESSONS.glob("*.ipynb"), key=course_order)

    def refuse_to_replace(names: list[str]) -> None:
        if foreign := foreign_files(folder, names):
            sys.exit(
                f"{folder} has files that this script did not write: {', '.join(foreign)}. Choose another folder."
            )

    try:
        refuse_to_replace(["index.html", *(path.name for path in lessons)])  # before the long work, too
        folder.mkdir(parents=True, exist_ok=True)
        files = site_files(lessons)
        refuse_to_replace(list(files))
        for name, content in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(content)
        (folder / RECORD).write_text(json.dumps({name: digest(content) for name, content in files.items()}))
    except OSError as error:
        sys.exit(f"Cannot write the site to {folder}: {error.strerror}.")
    print(f"Open {folder / 'index.html'}")


if __name__ == "__main__":
    main()
