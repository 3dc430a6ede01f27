"""Reading and writing users' files. The formats are in docs/files.md."""

from .reading import describe, read
from .writing import write

__all__ = ["describe", "read", "write"]
