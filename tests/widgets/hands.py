"""Working a widget without a browser."""

import ipywidgets as ui

from tplib.widgets.board import Board


def parts(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from parts(child)


def board(widget):
    return next(part for part in parts(widget) if isinstance(part, Board))


def html(widget):
    return board(widget).view["html"]


def shown(widget):
    screen = board(widget).screen
    return f"{screen.remark[1] if screen.remark else ''} {screen.label}. {screen.words}"


def click(widget, target):
    """Click a mark, which must be in the picture."""
    assert f'data-ref="{target}"' in html(widget)
    board(widget)._hear(None, {"pick": target}, [])


def press(widget, words):
    next(part for part in parts(widget) if isinstance(part, ui.Button) and part.description == words).click()


def type_in(widget, label, text):
    """Type into a labelled box, and return what it then shows."""

    def box():
        return next(part for part in parts(widget) if isinstance(part, ui.Text) and part.description == label)

    box().value = text
    return box().value
