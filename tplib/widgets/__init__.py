"""Controls for JupyterLab. Each keeps its own state, and carries a still picture for where it cannot run."""

from ._explorer import Explorer, explore
from ._stepper import Stepper, walk
from ._your_table import YourTable, your_table

__all__ = ["Explorer", "Stepper", "YourTable", "explore", "walk", "your_table"]
