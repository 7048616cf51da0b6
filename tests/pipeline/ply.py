"""Reads and writes streams for the tests, sharing no code with the tools."""

import numpy as np

TYPES = {"char": "i1", "uchar": "u1", "short": "i2", "ushort": "u2", "int": "i4", "uint": "u4",
         "float": "f4", "double": "f8"}


def read(path):
    """A binary stream as {element: {property: array}}. Lists in an element must be equally long."""
    with open(path, "rb") as file:
        layout = []
        while (words := file.readline().decode().split()) != ["end_header"]:
            if words[0] == "element":
                layout.append((words[1], int(words[2]), []))
            elif words[0] == "property":
                layout[-1][2].append(words[1:])
        body = file.read()
    elements, at = {}, 0
    for name, count, properties in layout:
        fields = []
        for p in properties:
            if p[0] == "list":
                start = at + np.dtype(fields).itemsize
                length = np.frombuffer(body, "<" + TYPES[p[1]], 1, start)[0] if count else 0
                fields += [("#" + p[3], "<" + TYPES[p[1]]), (p[3], "<" + TYPES[p[2]], (length,))]
            else:
                fields.append((p[1], "<" + TYPES[p[0]]))
        rows = np.frombuffer(body, fields, count, at)
        elements[name] = {p[-1]: rows[p[-1]] for p in properties}
        at += rows.nbytes
    assert at == len(body)
    return elements


def write(path, elements):
    """The inverse of read. A two-dimensional array becomes a list."""
    names = {code: name for name, code in TYPES.items()} | {"i8": "int", "b1": "uchar"}
    header, body = ["ply", "format binary_little_endian 1.0"], b""
    for element, columns in elements.items():
        fields, values = [], []
        header.append(f"element {element} {len(next(iter(columns.values())))}")
        for name, column in columns.items():
            column = np.asarray(column)
            kind = names[column.dtype.str[1:]]
            if column.ndim == 2:
                fields.append(("#" + name, "u1"))
                values.append(np.full(len(column), column.shape[1]))
            header.append(f"property {'list uchar ' * (column.ndim == 2)}{kind} {name}")
            fields.append((name, "<" + TYPES[kind], column.shape[1:]))
            values.append(column)
        body += np.rec.fromarrays(values, dtype=fields).tobytes()
    with open(path, "wb") as file:
        file.write("\n".join([*header, "end_header", ""]).encode() + body)


def table(stream, names):
    """Vertex columns side by side: table(stream, "xyz")."""
    return np.column_stack([stream["vertex"][name] for name in names])


def cloud(points, faces=None, **columns):
    """Elements for write, from an array of points."""
    elements = {"vertex": dict(zip("xyz", np.asarray(points, float).T)) | columns}
    return elements if faces is None else elements | {"face": {"vertex_indices": faces}}
