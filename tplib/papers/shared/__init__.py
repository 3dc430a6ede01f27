"""What several topics have in common: probing a grid of limits, and short sets."""
