"""Prints what meshio finds in a mesh file, in the terms of `caloric mesh --json`."""
import json
import sys

import meshio
import numpy as np

path = sys.argv[1]
mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else "vtu")
points = mesh.points[:, 0] + 1j * mesh.points[:, 1]


def measures(block):
    """The lengths or areas of the cells, whose sides may be parabolas."""
    z = points[block.data].T
    if block.dim == 0:
        return np.ones(len(block.data))
    if block.type == "line":
        return abs(z[1] - z[0])
    if block.type == "line3":
        rule = zip(*np.polynomial.legendre.leggauss(6))
        return sum(w * abs((z[1] - z[0]) / 2 + s * (z[0] + z[1] - 2 * z[2])) for s, w in rule)
    area = lambda a, b, c: (np.conj(b - a) * (c - a)).imag / 2
    return area(*z[:3]) + sum(4 / 3 * area(z[i], z[3 + i], z[(i + 1) % 3]) for i in range(len(z) - 3))


top = max(block.dim for block in mesh.cells)
found = {"triangles": 0, "area": 0, "regions": {}, "boundaries": {}}
corners = set()
for i, block in enumerate(mesh.cells):
    sizes = measures(block)
    field, table = ("region", found["regions"]) if block.dim == top else ("boundary", found["boundaries"])
    if block.dim == top:
        found["triangles"] += len(sizes)
        found["area"] += sizes.sum()
        corners.update(block.data[:, : top + 1].flat)
    for name, rows in mesh.field_data.items():
        tags = [tag for tag, dimension in rows.reshape(-1, 2) if dimension == block.dim]
        chosen = mesh.cell_sets[name][i] if path.endswith(".msh") else np.isin(mesh.cell_data[field][i], tags)
        if len(sizes[chosen]) > 0:
            table[name] = table.get(name, 0) + sizes[chosen].sum()
print(json.dumps({**found, "vertices": len(corners)}))
