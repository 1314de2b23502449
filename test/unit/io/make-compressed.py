#!/usr/bin/python3
"""Writes compressed-lz4.vti and compressed-lzma.vti with native VTK: 600 values of i * i % 23."""
from pathlib import Path

import vtk

image = vtk.vtkImageData()
image.SetDimensions(600, 1, 1)
values = vtk.vtkIntArray()
values.SetName("T")
for i in range(600):
    values.InsertNextValue(i * i % 23)
image.GetPointData().AddArray(values)

for codec in ("LZ4", "LZMA"):
    writer = vtk.vtkXMLImageDataWriter()
    writer.SetInputData(image)
    getattr(writer, f"SetCompressorTypeTo{codec}")()
    writer.SetBlockSize(1024)
    writer.SetFileName(str(Path(__file__).with_name(f"compressed-{codec.lower()}.vti")))
    writer.Write()
