"""The commands of ``tplib``, one per file."""
