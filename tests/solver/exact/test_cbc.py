import subprocess
import sys


def test_a_model_can_be_collected_while_cffi_looks_up_a_function():
    script = """
import gc
from mdvrp_desktop.solver.exact.model.cbc import new_model
from mip.cbc import ffi
model = new_model()
with ffi._lock:
    del model
    gc.collect()
"""
    assert subprocess.run([sys.executable, "-c", script], check=False, timeout=60).returncode == 0
