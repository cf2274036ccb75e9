"""What a detection method yields: scored readings of each separator."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..japanese.segments import Segment, Separator

NEVER = -30.0  # The log-probability of a reading that a method rules out.


class Link(NamedTuple):
    """Where the conjunct before a separator starts, and where the one after it ends."""

    start: int
    end: int
    logp: float
    variant: bool = False  # It differs from a likelier link only in a trailing particle or bracket.


class Junction(NamedTuple):
    """A separator, in characters, with the log-probabilities of what it does."""

    start: int
    end: int
    key_start: int
    key_end: int
    key: str
    after_predicate: bool
    nothing: float  # It joins nothing.
    leading: float  # Its list goes on to a conjunction, as the comma's does in A、B及びC.
    free: float  # Any other link: a conjunction's, or one in a list that has none.
    links: Sequence[Link]

    @classmethod
    def at(
        cls, segment: Segment, separator: Separator, roles: Sequence[float], links: Sequence[Link]
    ) -> "Junction":
        nothing, leading, free = roles
        return cls(
            segment.ends[separator.start - 1],
            segment.starts[separator.end],
            segment.starts[separator.at],
            segment.ends[separator.at],
            separator.key,
            segment.ends_in_predicate(separator.start),
            nothing,
            leading,
            free,
            links,
        )

    @classmethod
    def from_stored(cls, fields: Sequence[Any]) -> "Junction":
        junction = cls(*fields)
        return junction._replace(links=[Link(*link) for link in junction.links])

    def to_stored(self) -> list[Any]:
        return [*self[:-1], [tuple(link) for link in self.links]]
