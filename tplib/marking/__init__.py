"""Marking an answer: reading it in any natural form, judging what is near enough, and naming slips."""
