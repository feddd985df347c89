import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import jdcore

KERNEL = """from jdcore.kernels import kernel, power
@kernel
def size(z):
    return power(z)
"""
ASK = "from probe import size; print(size(3 + 4j), len(size.stats.cache_hits))"


@pytest.fixture
def size_and_cache_hits(tmp_path):
    package = tmp_path / "jdcore"
    helpers = package / "kernels" / "__init__.py"
    helpers.parent.mkdir(parents=True)
    for name in ("kernels/__init__.py", "arrays.py"):
        shutil.copy(Path(jdcore.__file__).parent / name, package / name)
    (package / "__init__.py").touch()
    (tmp_path / "probe.py").write_text(KERNEL)
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(tmp_path)}

    def ask(first=""):
        return subprocess.check_output([sys.executable, "-B", "-c", first + ASK], cwd=tmp_path, env=variables).split()

    return ask


def test_a_changed_helper_is_compiled_again_wherever_the_cache_is(tmp_path, size_and_cache_hits):
    helpers = tmp_path / "jdcore" / "kernels" / "__init__.py"
    assert size_and_cache_hits() == [b"25.0", b"0"]
    assert size_and_cache_hits() == [b"25.0", b"1"]
    helpers.write_bytes(helpers.read_bytes().replace(b"z.real + z.imag", b"z.real - z.imag"))
    os.utime(helpers, (0, 0))  # an installer may give a new file an old date
    assert size_and_cache_hits() == [b"-7.0", b"0"]


@pytest.mark.parametrize("damaged", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_compiled_again_and_mended(tmp_path, size_and_cache_hits, damaged):
    size_and_cache_hits()
    (file,) = (tmp_path / "cache").rglob(damaged)
    file.write_bytes(file.read_bytes()[:20])
    assert size_and_cache_hits() == [b"25.0", b"0"]
    assert size_and_cache_hits() == [b"25.0", b"1"]


@pytest.mark.skipif(sys.platform == "win32", reason="only POSIX can limit the size of a file")
def test_a_full_disk_only_costs_the_cache(size_and_cache_hits):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)); "
    assert size_and_cache_hits(full) == [b"25.0", b"0"]
