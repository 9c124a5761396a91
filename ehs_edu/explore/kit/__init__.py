"""The explorer class, its panels and its controls. Internal: CONTRIBUTING.md shows their use."""

from .controls import Choice, Control, Held, Slider, Steps, Toggle
from .explorer import Explorer
from .marks import Bars, Line, Mark, Points, Segments, Text
from .panels import Axis, Numbers, Panel, Picture, Plot, View
from .photo import Photo, PhotoChoice, PhotoSource
