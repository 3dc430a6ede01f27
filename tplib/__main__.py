"""Lets ``python -m tplib`` stand in for the ``tplib`` command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
