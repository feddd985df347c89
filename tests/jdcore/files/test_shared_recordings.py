"""The recorders' layouts in ../shared/data/recordings, which all hold the same four channels."""

from pathlib import Path

import numpy as np
import pytest

from jdcore.files import load_signals

FOLDER = Path(__file__).parents[4] / "shared" / "data" / "recordings"
RATES = {
    250: "biopac_minutes.txt brainflow_bursts.csv openbci_stated_rate.txt labchart_names.txt labchart_comment.txt "
    "labview_no_x.lvm header_longer_than_rows.csv edf_trailing_bytes.edf edf_comma_limits.edf edf_date_as_version.edf "
    "edf_cut_last_record.edf edf_status_channel.edf eeglab_two_files.set epochs_and_events.mat fieldtrip_trials.mat",
    256: "muse_marker.csv muse_steps_back.csv mind_monitor_events.csv",
    128: "emotiv_labels_line.csv",
    None: "openbci_sd_ragged.txt",
}


@pytest.mark.skipif(not FOLDER.exists(), reason="../shared/data/recordings is absent")
@pytest.mark.parametrize(("name", "rate"), [(name, rate) for rate, names in RATES.items() for name in names.split()])
def test_each_gives_the_four_channels(name, rate):
    clean = np.load(FOLDER / "clean.npy")[:, : 750 if "cut" in name else 1000]
    recording = load_signals(FOLDER / name)
    assert (recording.data.shape, recording.rate) == (clean.shape, rate)
    assert np.diag(np.corrcoef(recording.data, clean), 4).min() > 0.9999
    assert recording.names in (["Fp1", "Fp2", "C3", "C4"], [f"channel {number}" for number in range(1, 5)])
