"""One folder for each topic.

In each, ``algorithm.py`` is the method as printed, ``events.py`` what it reports, ``story.py`` the words and
pictures for those, ``questions.py`` its game, and ``claims.py`` the example and the printed values.
"""

from importlib import import_module

from ..teaching.topic import Topic

__all__ = [
    "classical",
    "flexible_quantities",
    "max_flow",
    "random_cost",
    "route_preference",
    "three_criteria",
    "time_cost",
    "two_stage",
    "uncertain_cost",
]

TOPICS: list[Topic] = [import_module(f".{name}", __name__).TOPIC for name in __all__]
ALGORITHMS = {model: steps for topic in TOPICS for model, steps in topic.algorithms.items()}
CHARTS = {model: charts for topic in TOPICS for model, charts in topic.charts.items()}
