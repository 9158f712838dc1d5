"""The names that exporters use, from `data/vocabulary.json` and the user's settings."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache

from ifcconncheck.resources import shipped


@cache
def _built_in(topic: str) -> re.Pattern[str]:
    """Compiled when first asked for, as most models need few of the topics."""
    return re.compile("|".join(shipped("data", "vocabulary")[topic]), re.IGNORECASE)


class Vocabulary:
    def __init__(self, added: Mapping[str, Sequence[str]]) -> None:
        self._added = {
            topic: [re.compile(pattern, re.IGNORECASE) for pattern in patterns]
            for topic, patterns in added.items()
        }
        self._said: dict[str, dict[str, bool]] = defaultdict(lambda: {"": False})

    def says(self, topic: str, *texts: str) -> bool:
        known = self._said[topic]
        for text in texts:
            if (said := known.get(text)) is None:
                said = known[text] = self._matches(topic, text)
            if said:
                return True
        return False

    def _matches(self, topic: str, text: str) -> bool:
        if _built_in(topic).search(text):
            return True
        return topic in self._added and any(pattern.search(text) for pattern in self._added[topic])

    def property_topics(self, set_name: str, name: str) -> tuple[str, ...]:
        """What a property is about. A pattern from the settings may match its name alone, or "Set.Name"."""
        in_full = f"{set_name}.{name}"
        return tuple(
            topic.removesuffix("_properties")
            for topic in shipped("data", "vocabulary")
            if topic.endswith("_properties")
            and (self.says(topic, name) or any(p.fullmatch(in_full) for p in self._added.get(topic, ())))
        )
