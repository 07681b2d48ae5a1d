"""Names for captions, and marks for questions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..._text import listed
from ...instance import Instance
from ...plots.marks import arc_mark, client_mark, facility_mark


@dataclass(frozen=True)
class Names:
    instance: Instance

    def client(self, v: int) -> str:
        return str(self.instance.client_labels[v])

    def site(self, f: int) -> str:
        return str(self.instance.facility_labels[f])

    def clients(self, which: Iterable[int]) -> str:
        return listed(map(self.client, which))

    def sites(self, which: Iterable[int]) -> str:
        return listed(map(self.site, which))

    def paths(self, paths: Iterable[Sequence[int]]) -> str:
        return " and ".join("→".join(map(self.client, path)) for path in paths) or "no path"


@dataclass(frozen=True)
class Marks:
    instance: Instance

    @property
    def can_be_picked(self) -> bool:
        """A story asks nothing of a crowd, which would need a button for everyone."""
        return max(self.instance.n_clients, self.instance.n_facilities) <= 26

    def client(self, v: int) -> str:
        return client_mark(self.instance, v)

    def site(self, f: int) -> str:
        return facility_mark(self.instance, f)

    def arc(self, u: int, v: int) -> str:
        return arc_mark(self.instance, u, v)
