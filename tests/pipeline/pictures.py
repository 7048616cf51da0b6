"""Looks at pictures for the tests of pc-plot."""

import xml.etree.ElementTree as xml

import numpy as np
from PIL import Image


def pixels(path):
    return np.array(Image.open(path).convert("RGB"), int)


def inked(path):
    return pixels(path).min(2) < 250


def is_clipped(path):
    ink = inked(path)
    return ink[[0, -1]].any() or ink[:, [0, -1]].any()


def share(path, test):
    """Of the pixels, those whose red, green and blue pass the test."""
    return test(*pixels(path).transpose(2, 0, 1)).mean()


def shapes(path, tag):
    return list(xml.parse(path).iterfind(".//{*}" + tag))


def labels(path):
    return [text.text for text in shapes(path, "text")]
