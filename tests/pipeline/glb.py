"""Reads binary glTF for the tests, checking its lengths and bounds as it goes."""

import json
import struct
from pathlib import Path

import numpy as np


def read(path):
    """The JSON, with its one primitive's mode and arrays, and its image, added at the top level."""
    data = Path(path).read_bytes()
    magic, version, total, length, kind = struct.unpack_from("<4sIII4s", data)
    assert (magic, version, total, kind, length % 4) == (b"glTF", 2, len(data), b"JSON", 0)
    model, buffer = json.loads(data[20:20 + length]), data[28 + length:]
    assert struct.unpack_from("<I4s", data, 20 + length) == (len(buffer), b"BIN\0")
    assert len(buffer) == model["buffers"][0]["byteLength"] and len(buffer) % 4 == 0
    views = [buffer[view["byteOffset"]:][:view["byteLength"]] for view in model["bufferViews"]]
    primitive = model["meshes"][0]["primitives"][0]
    for name, index in [*primitive["attributes"].items(), ("indices", primitive["indices"])]:
        accessor = model["accessors"][index]
        kind = {5125: "<u4", 5126: "<f4"}[accessor["componentType"]]
        model[name] = np.frombuffer(views[accessor["bufferView"]], kind).reshape(accessor["count"], -1)
        if name == "POSITION":
            assert accessor["min"] == model[name].min(0).tolist()
            assert accessor["max"] == model[name].max(0).tolist()
    images = [views[image["bufferView"]] for image in model.get("images", [])]
    return model | {"mode": primitive["mode"], "image": b"".join(images)}
