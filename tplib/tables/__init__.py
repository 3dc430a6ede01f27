"""Reading and writing users' files. The formats are in docs/files.md."""

from ._read import describe, read
from ._write import write

__all__ = ["describe", "read", "write"]
