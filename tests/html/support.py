"""Reads a report's data back without a browser."""

import base64
import json
import re
import zlib
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import ifcconncheck
from ifcconncheck.demo.frame import write_demo
from ifcconncheck.reports.html import html_bytes

MARKUP = '</script><script>window.ran=1</script><img src=x onerror="window.ran=1">{{7*7}}<!--'


@cache
def demo():
    with TemporaryDirectory() as folder:
        model, loads = write_demo(Path(folder))
        return ifcconncheck.check(model, loads=loads)


@cache
def page_of(result):
    return html_bytes(result)


def unpacked(result, name):
    (text,) = re.findall(rf'id="{name}">([^<]*)<', page_of(result).decode())
    return zlib.decompress(base64.b64decode(text))


def data_of(result):
    return json.loads(unpacked(result, "report"))


def vertices_of(result):
    """Of each stored mesh."""
    words, start, found = np.frombuffer(unpacked(result, "meshes"), "<f4"), 0, []
    for vertices, faces, edges in data_of(result)["meshes"]:
        found.append(words[start : start + 3 * vertices].reshape(-1, 3))
        start += 3 * vertices + 3 * faces + 2 * edges
    assert start == len(words)
    return found


def titled(result, title):
    return next(connection for connection in result.connections if connection.title == title)
