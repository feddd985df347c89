import os
import shutil
import subprocess
import sys
from pathlib import Path

import jdcore

KERNEL = """from jdcore.kernels import kernel, power
@kernel
def size(z):
    return power(z)
"""
ASK = "from probe import size; print(size(3 + 4j), len(size.stats.cache_hits))"


def test_a_changed_helper_is_compiled_again_wherever_the_cache_is(tmp_path):
    package = tmp_path / "jdcore"
    helpers = package / "kernels" / "__init__.py"
    helpers.parent.mkdir(parents=True)
    for name in ("kernels/__init__.py", "arrays.py"):
        shutil.copy(Path(jdcore.__file__).parent / name, package / name)
    (package / "__init__.py").touch()
    (tmp_path / "probe.py").write_text(KERNEL)
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(tmp_path)}

    def size_and_cache_hits():
        return subprocess.check_output([sys.executable, "-B", "-c", ASK], cwd=tmp_path, env=variables).split()

    assert size_and_cache_hits() == [b"25.0", b"0"]
    assert size_and_cache_hits() == [b"25.0", b"1"]
    helpers.write_bytes(helpers.read_bytes().replace(b"z.real + z.imag", b"z.real - z.imag"))
    os.utime(helpers, (0, 0))  # an installer may give a new file an old date
    assert size_and_cache_hits() == [b"-7.0", b"0"]
