import runpy

import numba

KERNEL = """from jdcore.kernels import kernel

@kernel
def double(x):
    return 2 * x
"""


def test_a_kernel_compiles_where_no_cache_can_be_written(tmp_path, monkeypatch):
    (tmp_path / "module.py").write_text(KERNEL)
    blocked = tmp_path / "__pycache__"
    blocked.touch()  # a file in the folder's place stops even the superuser
    for variable in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(variable, str(blocked))
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    assert runpy.run_path(str(tmp_path / "module.py"))["double"](21) == 42
