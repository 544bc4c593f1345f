import pytest

from tests.hosts.excel.simulated import DirectDll, Excel, standard_modules
from xlrisk.hosts.excel.addin import build_addin
from xlrisk.hosts.excel.interpreter import Interpreter


@pytest.fixture(scope="session")
def interpreter():
    folder = r"C:\Users\Zoé Łukasz & 王 (R&D) 100%\😀\env"
    return Interpreter(rf"{folder}\Scripts\python.exe", folder, "0.37.8")


@pytest.fixture(scope="session")
def addin(interpreter, tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xlrisk.xlam"
    path.write_bytes(build_addin(interpreter))
    return path


@pytest.fixture(scope="session")
def modules(addin):
    return standard_modules(addin)


@pytest.fixture
def excel(modules):
    return Excel(modules, DirectDll())
