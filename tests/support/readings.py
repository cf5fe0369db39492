"""Readings for the sample plant's tags, as changes to a sound run."""

# PT-1101A's card reads 4095 at 22 mA, so 2000 counts are 10.7 mA.
MID_RANGE_ALARMS = {
    "loop/1": {"commanded": "21.75", "ma": "21.75", "sis": "2000"},
    "loop/2": {"commanded": "3.75", "ma": "3.75", "sis": "2000"},
}


def calibration_at(*references, gain=1):
    """For PT-1101A, which measures 0 to 120 bar."""
    readings = {}
    for n, reference in enumerate(references, 1):
        ma = 4 + 16 * gain * reference / 120
        readings[f"pressure/{n}"] = {
            "reference": str(reference),
            "ma": f"{ma:.3f}",
            "sis": f"{ma * 4095 / 22:.0f}",
        }
    return readings


def stroke_of(seconds):
    return {"stroke-time": {"value": seconds}}
