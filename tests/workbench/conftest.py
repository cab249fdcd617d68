"""These tests run in real FreeCAD, which is imported into pytest's own process."""

import pytest

FreeCAD = pytest.importorskip("FreeCAD", reason="needs FreeCAD; run: make setup")


@pytest.fixture(scope="session", autouse=True)
def _own_modules():
    from freecad_prestress.workbench.library import find_own_modules

    find_own_modules()


@pytest.fixture
def doc():
    document = FreeCAD.newDocument()
    document.UndoMode = 1
    yield document
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)


@pytest.fixture
def reopen(tmp_path):
    def saved_and_opened(document):
        path = str(tmp_path / "model.FCStd")
        document.saveAs(path)
        FreeCAD.closeDocument(document.Name)
        return FreeCAD.openDocument(path)

    return saved_and_opened
