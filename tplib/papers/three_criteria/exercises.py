"""Checkers that only the lesson on three criteria uses. Those it shares are in `tplib.exercises`."""

__all__: list[str] = []
