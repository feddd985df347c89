"""The recorders' layouts in ../shared/data/recordings, which all hold the same four channels, and its cases."""

from pathlib import Path

import numpy as np
import pytest

from jdcore.files import load_matrices, load_signals

FOLDER = Path(__file__).parents[4] / "shared" / "data" / "recordings"
RATES = {
    250: "biopac_minutes.txt brainflow_bursts.csv openbci_stated_rate.txt labchart_names.txt labchart_comment.txt "
    "labview_no_x.lvm header_longer_than_rows.csv edf_trailing_bytes.edf edf_comma_limits.edf edf_date_as_version.edf "
    "edf_cut_last_record.edf edf_status_channel.edf eeglab_two_files.set epochs_and_events.mat fieldtrip_trials.mat",
    256: "muse_marker.csv muse_steps_back.csv mind_monitor_events.csv",
    128: "emotiv_labels_line.csv",
    None: "openbci_sd_ragged.txt eeglab_export_ms.txt",
}


@pytest.mark.skipif(not FOLDER.exists(), reason="../shared/data/recordings is absent")
@pytest.mark.parametrize(("name", "rate"), [(name, rate) for rate, names in RATES.items() for name in names.split()])
def test_each_gives_the_four_channels(name, rate):
    clean = np.load(FOLDER / "clean.npy")[:, : 750 if "cut" in name else 1000]
    recording = load_signals(FOLDER / name)
    assert (recording.data.shape, recording.rate) == (clean.shape, rate)
    assert np.diag(np.corrcoef(recording.data, clean), 4).min() > 0.9999
    assert recording.names in (["Fp1", "Fp2", "C3", "C4"], [f"channel {number}" for number in range(1, 5)])


CASES = FOLDER.with_name("cases")


@pytest.mark.skipif(not CASES.exists(), reason="../shared/data/cases is absent")
@pytest.mark.parametrize(
    ("name", "shape", "rate"),
    [
        ("pair_A_B.mat", (2, 3, 3), None),
        ("pandas_each_matrix.csv", (4, 3, 3), None),
        ("vamp.ahdr", (4, 600), 250),
        ("fieldtrip_average.mat", (20, 6), 300),
        ("time_in_first_row.txt", (80, 60), 250),
        ("microseconds_since_boot.csv", (4, 600), None),
        ("coarse_packet_clock.csv", (2, 2000), 200),
        ("names_over_units.csv", (3, 600), 250),
        ("opensignals.txt", (7, 600), 1000),
        ("square_channel_dropped.csv", (3, 1000), None),
        ("first_row_of_zeros.txt", (4, 500), 250),
        ("marker_column_starts_late.csv", (4, 500), 250),
        ("relinked_raw.fif", (4, 600), 250),
    ],
)
def test_each_case_has_its_shape_and_rate(name, shape, rate):
    if len(shape) == 3:
        assert load_matrices(CASES / name).shape == shape
    else:
        recording = load_signals(CASES / name)
        assert (recording.data.shape, recording.rate) == (shape, rate)
