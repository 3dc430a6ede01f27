"""Reading and writing users' files. The formats are in docs/files.md."""

from ._read import read
from ._write import write

__all__ = ["read", "write"]
