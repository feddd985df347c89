"""Writers that owe nothing to jdcore, to make files of every kind."""

import io
from types import SimpleNamespace

import edfio
import h5py
import numpy as np
import openpyxl
import pytest
import scipy.io
import soundfile


def _saved(save):
    out = io.BytesIO()
    save(out)
    return out.getvalue()


def _hdf5_value(group, name, value):
    if isinstance(value, dict):
        node, matlab_class = group.create_group(name), "struct"
        for field, entry in value.items():
            _hdf5_value(node, field, entry)
    elif isinstance(value, list):
        store = group.file.require_group("#refs#")
        references = [[_hdf5_value(store, f"r{len(store)}", entry).ref] for entry in value]
        node, matlab_class = group.create_dataset(name, data=references, dtype=h5py.ref_dtype), "cell"
    elif isinstance(value, str):
        codes = np.frombuffer(value.encode("utf-16-le"), "<u2")[:, None]
        node, matlab_class = group.create_dataset(name, data=codes), "char"
    else:
        data = np.ascontiguousarray(np.atleast_2d(value).T)
        data = data.view([("real", "f8"), ("imag", "f8")]) if np.iscomplexobj(data) else data
        node, matlab_class = group.create_dataset(name, data=data, compression="gzip"), "double"
    node.attrs["MATLAB_class"] = np.bytes_(matlab_class)
    return node


def _mat73(extend=lambda file: None, **variables):
    out = io.BytesIO()
    with h5py.File(out, "w", userblock_size=512) as file:
        for name, value in variables.items():
            _hdf5_value(file, name, value)
        extend(file)
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM" + out.getvalue()[128:]


def _with_cells(value):
    if isinstance(value, dict):
        return {name: _with_cells(entry) for name, entry in value.items()}
    return np.fromiter(value, object) if isinstance(value, list) else value


def _mat(compress=False, version="5", **variables):
    variables = _with_cells(variables)
    return _saved(lambda out: scipy.io.savemat(out, variables, do_compression=compress, format=version))


def _xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    return _saved(book.save)


def _edf(*channels, annotations=None):
    signals = [edfio.EdfSignal(data, rate, label=label) for label, rate, data in channels]
    return _saved(edfio.Edf(signals, annotations=annotations).write)


def _brainvision(data, names, data_file):
    """A header at 250 Hz with the electrodes' angles, and the samples in steps of half a microvolt."""
    lines = [
        "Brain Vision Data Exchange Header File Version 1.0",
        *("[Common Infos]", "Codepage=UTF-8", f"DataFile={data_file}", "MarkerFile=absent.vmrk", "DataFormat=BINARY"),
        *("DataOrientation=MULTIPLEXED", f"NumberOfChannels={len(data)}", "SamplingInterval=4000"),
        *("[Binary Infos]", "BinaryFormat=IEEE_FLOAT_32", "[Channel Infos]"),
        *(f"Ch{number}={name},,0.5,µV" for number, name in enumerate(names, 1)),
        "[Coordinates]",
        *(f"Ch{number}=1,{20 * number},-72" for number in range(1, len(data) + 1)),
    ]
    return "\r\n".join(lines).encode(), (2 * data.T).astype("<f4").tobytes()


@pytest.fixture(scope="session")
def make():
    return SimpleNamespace(
        npy=lambda array: _saved(lambda out: np.save(out, array)),
        npz=lambda *loose, **arrays: _saved(lambda out: np.savez_compressed(out, *loose, **arrays)),
        text=lambda array, **options: _saved(lambda out: np.savetxt(out, array, **options)),
        sound=lambda data, **options: _saved(lambda out: soundfile.write(out, data.T, 8000, **options)),
        mat=_mat,
        mat73=_mat73,
        xlsx=_xlsx,
        edf=_edf,
        brainvision=_brainvision,
    )
