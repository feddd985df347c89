"""What the browser needs to follow the settings' sliders while one is held."""

from typing import Any

from pages.common.settings import FACTOR_SLIDERS, SETTINGS, Settings, stops_of

_STOPS = {name: [SETTINGS[name].spell(stop) for stop in stops_of(name)] for name in (*FACTOR_SLIDERS, "max_sweeps")}


def followed(settings: Settings) -> dict[str, Any]:
    """What the script's `SliderPreview.update` takes: the settings as their sliders spell them, and the stops."""
    texts = {name: SETTINGS[name].spell(value) for name, value in settings.values().items()}
    return {"settings": texts | {"algorithms": ",".join(settings.algorithms)}, "stops": _STOPS}
