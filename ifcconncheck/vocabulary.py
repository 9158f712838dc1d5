"""The names that exporters use, from `data/vocabulary.json` and the user's settings."""

import re
from collections.abc import Mapping, Sequence

from ifcconncheck.resources import shipped


class Vocabulary:
    def __init__(self, added: Mapping[str, Sequence[str]]) -> None:
        self._patterns = {
            topic: [re.compile(pattern, re.IGNORECASE) for pattern in (*added.get(topic, ()), *patterns)]
            for topic, patterns in shipped("data", "vocabulary").items()
        }
        self._said: dict[tuple[str, str], bool] = {}
        self._topics: dict[tuple[str, str], tuple[str, ...]] = {}

    def says(self, topic: str, *texts: str) -> bool:
        for text in texts:
            if (topic, text) not in self._said:
                self._said[topic, text] = any(pattern.search(text) for pattern in self._patterns[topic])
            if self._said[topic, text]:
                return True
        return False

    def property_topics(self, set_name: str, name: str) -> tuple[str, ...]:
        """What a property is about. A pattern may match its name alone, or "Set.Name"."""
        if (set_name, name) not in self._topics:
            self._topics[set_name, name] = tuple(
                topic.removesuffix("_properties")
                for topic, patterns in self._patterns.items()
                if topic.endswith("_properties")
                and (self.says(topic, name) or any(p.fullmatch(f"{set_name}.{name}") for p in patterns))
            )
        return self._topics[set_name, name]
