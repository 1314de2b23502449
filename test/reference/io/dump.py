"""Prints every value that native VTK reads from each file named, in the shape of `contentsOf`."""
import json
import sys
from pathlib import Path

import vtk

READERS = {
    ".vtk": vtk.vtkGenericDataObjectReader,
    ".vtm": vtk.vtkXMLMultiBlockDataReader,
    ".stl": vtk.vtkSTLReader,
    ".ply": vtk.vtkPLYReader,
    ".obj": vtk.vtkOBJReader,
}
ROLES = {"scalars": "Scalars", "vectors": "Vectors", "normals": "Normals", "textureCoords": "TCoords"}


def listed(ids):
    return [ids.GetId(i) for i in range(ids.GetNumberOfIds())]


def value_of(array, index):
    value = array.GetValue(index)
    if array.GetDataTypeSize() == 8 and isinstance(value, int):
        return str(value)
    return ord(value or "\0") if array.IsA("vtkCharArray") else value


def arrays(fields):
    found = {}
    for array in map(fields.GetAbstractArray, range(fields.GetNumberOfArrays())):
        components = array.GetNumberOfComponents()
        entry = found[array.GetName()] = {
            "components": components,
            "values": [value_of(array, i) for i in range(array.GetNumberOfValues())],
            "roles": [role for role, name in ROLES.items() if getattr(fields, f"Get{name}", lambda: None)() is array],
        }
        if array.HasAComponentName():
            entry["componentNames"] = [array.GetComponentName(i) for i in range(components)]
    return found


def dump(data):
    if data is None:
        return None
    if data.IsA("vtkMultiBlockDataSet"):
        blocks = range(data.GetNumberOfBlocks())
        return [[data.GetMetaData(i).Get(data.NAME()), dump(data.GetBlock(i))] for i in blocks]
    cells, faces = [], []
    for cell in range(data.GetNumberOfCells()):
        ids = vtk.vtkIdList()
        data.GetCellPoints(cell, ids)
        cells.append([data.GetCellType(cell), *listed(ids)])
        if data.GetCellType(cell) == vtk.VTK_POLYHEDRON:
            data.GetFaceStream(cell, ids)
            faces += listed(ids)
    return {
        "points": [x for point in range(data.GetNumberOfPoints()) for x in data.GetPoint(point)],
        "cells": cells,
        "faces": faces,
        "pointData": arrays(data.GetPointData()),
        "cellData": arrays(data.GetCellData()),
        "fieldData": arrays(data.GetFieldData()),
    }


def read(path):
    reader = READERS.get(Path(path).suffix, vtk.vtkXMLGenericDataObjectReader)()
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutputDataObject(0)


def rewrite(path):
    """Has VTK write the data of an XML file in each of its own encodings, and gives their paths."""
    data, source, written = read(path), Path(path), []

    def save(writer, label, suffix):
        written.append(str(source.with_name(f"native-{label}-{source.stem}{suffix}")))
        writer.SetFileName(written[-1])
        writer.SetInputData(data)
        writer.Write()

    for version in (42, 51):
        writer = vtk.vtkDataSetWriter()
        writer.SetFileTypeToBinary()
        writer.SetFileVersion(version)
        save(writer, version, ".vtk")
    for codec in ("None", "ZLib", "LZ4", "LZMA"):
        for mode, encoded, big in (("Ascii", 0, 0), ("Binary", 1, 1), ("Appended", 0, 1), ("Appended", 1, 0)):
            writer = getattr(vtk, f"vtkXML{data.GetClassName()[3:]}Writer")()
            getattr(writer, f"SetCompressorTypeTo{codec}")()
            getattr(writer, f"SetDataModeTo{mode}")()
            writer.SetEncodeAppendedData(encoded)
            writer.SetByteOrder(0 if big else 1)
            writer.SetHeaderType(64 if encoded else 32)
            save(writer, f"{codec}-{mode}-{encoded}", source.suffix)
    return written


action = rewrite if sys.argv[1] == "rewrite" else lambda path: dump(read(path))
print(json.dumps([action(path) for path in sys.argv[2:]]))
