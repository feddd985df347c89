"""Make the cocktail party's clips: three synthetic voices and a synthesized tune.

Piper is no dependency of jdcore. In a separate environment:

    pip install piper-tts huggingface_hub soundfile scipy
    python scripts/make_clips.py

Piper draws its own random numbers, so every run speaks the sentences a little differently.
"""

from pathlib import Path

import numpy as np
import soundfile
from scipy.signal import resample_poly

FOLDER = Path(__file__).resolve().parents[1] / "jdcore" / "demos" / "clips"
RATE = 16_000
SECONDS = 8
VOICES = {
    "recipe": (
        "en/en_US/ljspeech/medium/en_US-ljspeech-medium",
        "Warm the butter in a small pan, then fold in two eggs and a pinch of salt. "
        "Serve it at once, with fresh bread and honey.",
    ),
    "train": (
        "en/en_US/john/medium/en_US-john-medium",
        "The night train to the coast leaves from platform nine. "
        "Please keep your ticket ready, and enjoy the view of the mountains.",
    ),
    "weather": (
        "en/en_GB/cori/high/en_GB-cori-high",
        "Tomorrow begins with mist along the river, clearing by noon. "
        "Expect a golden afternoon, and a gentle breeze from the west.",
    ),
}
# Four bars of four beats, as MIDI pitches: the melody as (pitch, beats), and one chord a bar.
MELODY = [
    *[(76, 1), (79, 0.5), (76, 0.5), (74, 1), (72, 1)],
    *[(72, 0.5), (74, 0.5), (76, 1), (81, 1.5), (79, 0.5)],
    *[(77, 1), (81, 0.5), (77, 0.5), (74, 1), (71, 1)],
    *[(74, 0.5), (76, 0.5), (72, 3)],
]
CHORDS = [(48, 55, 64, 55), (45, 52, 60, 52), (50, 57, 65, 55), (48, 55, 64, 60)]


def speak(model: str, text: str) -> np.ndarray:
    """Speak the text at the pace that just fills the clip."""
    from huggingface_hub import hf_hub_download
    from piper import PiperVoice, SynthesisConfig

    files = [hf_hub_download("rhasspy/piper-voices", model + end) for end in (".onnx", ".onnx.json")]
    voice = PiperVoice.load(*files)
    pause = np.zeros(voice.config.sample_rate // 5)
    pace = 1.0
    for _ in range(12):
        sentences = voice.synthesize(text, SynthesisConfig(length_scale=pace, normalize_audio=False))
        speech = np.concatenate([part for s in sentences for part in (s.audio_float_array, pause)][:-1])
        seconds = len(speech) / voice.config.sample_rate
        if SECONDS - 0.4 < seconds <= SECONDS:
            speech = resample_poly(speech, RATE, voice.config.sample_rate)
            return np.pad(speech, (0, SECONDS * RATE - len(speech)))
        pace *= (SECONDS - 0.2) / seconds
    raise RuntimeError(f"{model} does not fit its text into {SECONDS} s; change the text's length.")


def pluck(pitch: int, start: float, decay: float) -> np.ndarray:
    """One soft, piano-like note on the clip's time axis; higher partials die sooner."""
    time = np.maximum(np.arange(SECONDS * RATE) / RATE - start, 0)
    partial = np.arange(1, 7)[:, None]
    waves = np.sin(2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * partial * time)
    note = (waves * np.exp(-time * partial**0.7 / decay) / partial**1.5).sum(axis=0)
    return note * np.minimum(time / 0.006, 1)


def tune() -> np.ndarray:
    """The melody over broken chords, fading out at the end."""
    beat = SECONDS / 16
    starts = np.cumsum([0, *(beats for _, beats in MELODY[:-1])]) * beat
    music = np.zeros(SECONDS * RATE)
    for (pitch, beats), start in zip(MELODY, starts, strict=True):
        music += pluck(pitch, start, 0.25 + 0.2 * beats)
    for step, pitch in enumerate(note for chord in CHORDS for note in chord):
        music += 0.5 * pluck(pitch, step * beat, 0.6)
    return music * np.minimum(np.arange(len(music))[::-1] / (0.3 * RATE), 1)


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    clips = {name: speak(*voice) for name, voice in VOICES.items()} | {"tune": tune()}
    for name, clip in clips.items():
        with soundfile.SoundFile(FOLDER / f"{name}.flac", "w", RATE, 1, "PCM_16") as file:
            file.comment = "Synthetic sound, made by jdcore's scripts/make_clips.py"
            file.write(0.9 * clip / np.abs(clip).max())


if __name__ == "__main__":
    main()
