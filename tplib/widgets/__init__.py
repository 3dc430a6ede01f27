"""Controls for JupyterLab. Each keeps its own state, and carries a still picture for where it cannot run."""

from .explorer import Explorer, explore
from .form import YourTable, your_table
from .game import Game, your_move
from .stepper import Stepper, walk
from .sweeper import Sweeper, sweep

__all__ = [
    "Explorer",
    "Game",
    "Stepper",
    "Sweeper",
    "YourTable",
    "explore",
    "sweep",
    "walk",
    "your_move",
    "your_table",
]
