"""Playing an algorithm: its run, the story that tells it in steps, and the game that asks for its moves."""
