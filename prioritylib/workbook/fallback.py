"""The name of a live view in an output."""

from prioritylib_jupyter import WIDGET_VIEW as WIDGET_VIEW
