import pytest

from driving import eventually, takt
from operated import LOOP, Operator


@pytest.fixture
def operate(start, tmp_path):
    def start_operator(text=LOOP, state=tmp_path / "state"):
        runtime = start(text, "--state", state)
        eventually(lambda: takt("get", "sys.MAST.scans", "--state", state).stdout not in ("", "0\n"))
        return Operator(runtime, state)
    return start_operator


@pytest.fixture
def plc(operate):
    return operate()
