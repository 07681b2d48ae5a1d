"""Where programs written against the first release find the media type of a live view."""

from prioritylib_jupyter import WIDGET_VIEW as WIDGET_VIEW
