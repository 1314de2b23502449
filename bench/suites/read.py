import vtk
from peer import serve


def read(request):
    path = request["input"]
    reader = vtk.vtkXMLUnstructuredGridReader() if path.endswith(".vtu") else vtk.vtkUnstructuredGridReader()
    reader.SetFileName(path)
    return [reader]


serve({"read": read})
