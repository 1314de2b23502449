import vtk
from peer import serve


class FreshReader:
    """A new reader for each run, since an XML reader skips the arrays that it has read before."""

    def __init__(self, path):
        self.path = path
        self.Modified()

    def Modified(self):
        is_xml = self.path.endswith(".vtu")
        self.reader = vtk.vtkXMLUnstructuredGridReader() if is_xml else vtk.vtkUnstructuredGridReader()
        self.reader.SetFileName(self.path)

    def __getattr__(self, name):
        return getattr(self.reader, name)


def read(request):
    return [FreshReader(request["input"])]


serve({"read": read})
