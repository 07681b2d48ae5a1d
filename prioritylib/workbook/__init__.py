"""What the chapters are made of: pictures, steppers, exercises, playground and workbench."""

from . import stories
from .exercises import check
from .panels import panel
from .pictures import show
from .playground import Playground
from .reels import Frame, Story
from .stepper import Dial, Stepper
from .text import source, table
from .workbench import Workbench

__all__ = [
    "Dial",
    "Frame",
    "Playground",
    "Stepper",
    "Story",
    "Workbench",
    "check",
    "panel",
    "show",
    "source",
    "stories",
    "table",
]
