"""``show``: library objects in, a figure that answers the pointer out. It saves as a PNG."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from IPython.display import display

from .panels import HEIGHT
from .player import Player
from .reels import Frame, Story, reel
from .stills import Still, png_of


class _OneFrame(Player):
    def __init__(self, story: Story) -> None:
        super().__init__(setup={"figure": True, "dials": [], "start": ""})
        self._story = story

    def first_film(self) -> dict[str, Any]:
        return {"setting": "", "reel": reel(self._story)}

    def all_reels(self, stock: int) -> dict[str, str]:
        return {"": reel(self._story, phones=True)}


@dataclass(frozen=True, repr=False)
class Picture(Still):
    """A still that a running notebook shows in the player, as the one frame of ``story``."""

    story: Story | None = None

    def _ipython_display_(self) -> None:
        shown = self._repr_mimebundle_()
        data, metadata = _OneFrame(self.story).bundle(self, self.alt) if self.story else shown
        display(data, metadata=metadata, raw=True)
        # JupyterLab drops a PNG's alt text, so it is printed under the picture as well.
        caption = f'<p style="font-size:13px;max-width:900px"><i>{html.escape(self.alt)}</i></p>'
        display({"text/html": caption.replace("$", "<span>$</span>")}, raw=True)

    def __getstate__(self) -> dict[str, Any]:
        return {"png": self.png, "alt": self.alt}  # a panel may be a lambda


def show(
    *panels: Any,
    alt: str = "",
    titles: Sequence[str] = (),
    widths: Sequence[float] = (),
    height: float = HEIGHT,
    rows: int = 1,
) -> Picture:
    """Draw instances, answers, certificates, LP solutions, DAGs or ``panel(...)``s side by side.

    ``widths`` are the columns' shares, and ``height`` is in inches.

    Examples
    --------
    >>> from prioritylib import data
    >>> show(data.villages(), alt="Twelve villages.")
    Twelve villages.
    """
    png = png_of(panels, titles, widths, height, rows)
    described = alt or "; ".join(titles) or " ".join(repr(panels[0]).split())
    story = Story(described, [Frame(described, panels, titles)], (), widths, None, height, rows)
    return Picture(png, described, story)
