"""For the workbench, which is plain ipywidgets: a picture to show, and one to save."""

from typing import Any

import ipywidgets as widgets
import traitlets

from prioritylib_jupyter import WIDGET_VIEW as WIDGET_VIEW

from .panels import WIDTH
from .stills import Still

FULL_WIDTH = {"width": "100%", "max_width": f"{round(100 * WIDTH)}px", "margin": "0"}


class View(widgets.Image):  # type: ignore[misc]
    """An image that swaps its pixels without blanking. Its tooltip is its accessible name."""

    # JupyterLab cannot draw a widget that has a tooltip but no description.
    description = traitlets.Unicode("").tag(sync=True)

    def __init__(self) -> None:
        super().__init__(format="png", layout=FULL_WIDTH)

    def put(self, png: bytes, alt: str) -> None:
        with self.hold_sync():
            self.value, self.tooltip = png, alt


def clickable_on_slides() -> widgets.HTML:
    """On a slide, JupyterLab's unseen button for collapsing an output lies over our left edge."""
    rule = "[data-jp-deck-mode=presenting] .jp-OutputArea-promptOverlay { display: none }"
    return widgets.HTML(f"<style>{rule}</style>", layout={"display": "none"})


def with_still(
    widget: widgets.Widget, still: Still, name: str
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The live view for JupyterLab, and a picture for wherever no kernel runs."""
    data, metadata = still._repr_mimebundle_()
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    return data | {"text/plain": name, WIDGET_VIEW: view}, metadata
