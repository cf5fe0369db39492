"""The words for the codes that are stored."""

from typing import Any

from flask_babel import lazy_gettext as _

LABELS: dict[str, dict[str, Any]] = {
    "role": {
        "technician": _("Technician"),
        "supervisor": _("Supervisor"),
        "engineer": _("Engineer"),
        "inspector": _("Inspector"),
        "admin": _("Admin"),
    },
    "verdict": {
        "pass": _("Pass"),
        "deviation": _("Pass with deviation"),
        "incomplete": _("Incomplete"),
        "fail": _("Fail"),
    },
    "outcome": {
        "pass": _("Pass"),
        "deviation": _("Deviation"),
        "incomplete": _("Incomplete"),
        "fail": _("Fail"),
    },
    "state": {
        "not-started": _("Not started"),
        "in-progress": _("In progress"),
        "pending": _("Awaiting approval"),
        "approved": _("Approved"),
        "sent-back": _("Sent back"),
        "rejected": _("Rejected"),
        "superseded": _("Superseded"),
        "withdrawn": _("Approval withdrawn"),
        "failed": _("Failed"),
    },
    "plan": {"full": _("Full test"), "partial": _("Partial test"), "maintenance": _("Maintenance")},
    "part": {"sensor": _("Sensors"), "logic": _("Logic"), "final-element": _("Final elements")},
    "demand-mode": {"low-demand": _("Low demand"), "high-demand": _("High demand")},
    "binding": {
        "pfd": _("the probability"),
        "architecture": _("the architecture"),
        "device": _("a device's SIL limit"),
    },
    "standing": {
        "not-protected": _("Not protected"),
        "unfinished": _("Model unfinished"),
        "below-target": _("Below target"),
        "overdue": _("Test overdue"),
        "on-target": _("On target"),
    },
    "budget": {
        "within": _("Within its share"),
        "over-share": _("Over its share"),
        "over-limit": _("Over the limit"),
    },
    "force": {
        "force": _("Force"),
        "bypass": _("Bypass"),
        "simulation": _("Simulation"),
        "fuse": _("Fuse removed"),
    },
    "class": {
        "dangerous-undetected": _("Dangerous undetected"),
        "dangerous-detected": _("Dangerous detected"),
        "safe": _("Safe"),
        "no-effect": _("No effect"),
    },
    "cause": {"random": _("Random"), "systematic": _("Systematic")},
    "found-by": {
        "test": _("Proof test"),
        "demand": _("Real demand"),
        "diagnostics": _("Diagnostics"),
        "observation": _("Casual observation"),
    },
    "mode": {
        "FTC": _("Fails to close"),
        "FTO": _("Fails to open"),
        "FTF": _("Fails to function"),
        "DOP": _("Delayed operation"),
        "LCP": _("Leaks when closed"),
        "HIO": _("Reads high"),
        "LOO": _("Reads low"),
        "NOO": _("No output"),
        "ERO": _("Erratic output"),
        "SPO": _("Spurious operation"),
        "PLU": _("Plugged"),
        "ELU": _("Leaks air or other utility"),
        "STD": _("Structural damage"),
        "OTH": _("Other"),
    },
    "parameter": {
        "range_low": _("Range at 4 mA"),
        "range_high": _("Range at 20 mA"),
        "unit": _("Unit"),
        "transfer": _("Transfer function"),
        "sis_raw_low": _("SIS count, low point"),
        "sis_ma_low": _("mA at the low point"),
        "sis_raw_high": _("SIS count, high point"),
        "sis_ma_high": _("mA at the high point"),
        "ma_tolerance": _("Output tolerance, mA"),
        "alarm_low_ma": _("Low alarm, mA"),
        "alarm_high_ma": _("High alarm, mA"),
        "trip_direction": _("Trip direction"),
        "trip_value": _("Trip value"),
        "reset_value": _("Reset value"),
        "trip_tolerance": _("Tolerance of trip and reset"),
        "error_limit": _("Error limit"),
        "error_basis": _("Basis of the error limit"),
        "test_points": _("Test points"),
        "fault_check": _("Check the fault signal"),
        "housing_min_c": _("Lowest housing temperature, °C"),
        "housing_max_c": _("Highest housing temperature, °C"),
        "stroke_time_s": _("Stroke time limit, s"),
        "response_time_s": _("Response time limit, s"),
        "channels": _("Channels"),
        "horns": _("Horns"),
        "lamps": _("Lamps"),
        "feeds": _("Supply feeds"),
        "battery_minutes": _("Battery time, min"),
        "program_checksum": _("Approved checksum"),
    },
    "import": {"new": _("New"), "changed": _("Changed"), "unchanged": _("Unchanged")},
    "obstacle": {
        "force": _("Forces still on"),
        "failure": _("Dangerous failures not proven repaired"),
        "test": _("Tests missing or not approved"),
        "left-out": _("Due before the next outage, and not on the list"),
        "tablet": _("Tablets that have not reported, or have work out"),
        "quarantine": _("Deliveries in quarantine"),
    },
    "element": {"A": "A", "B": "B"},
    "route": {
        "iec-61511": _("IEC 61511: by fault tolerance"),
        "iec-61508": _("IEC 61508: by safe failure fraction"),
    },
    "device": {
        "pressure-transmitter": _("Pressure transmitter"),
        "temperature-transmitter": _("Temperature transmitter"),
        "magnetic-flow-meter": _("Magnetic flow meter"),
        "mass-flow-meter": _("Mass flow meter"),
        "vortex-flow-meter": _("Vortex flow meter"),
        "level-transmitter": _("Level transmitter"),
        "current-transducer": _("Current transducer"),
        "oxygen-analyser": _("Oxygen analyser"),
        "gas-analyser": _("Gas analyser"),
        "refractometer": _("Refractometer"),
        "flame-detector": _("Flame detector"),
        "process-switch": _("Process switch"),
        "emergency-stop": _("Emergency-stop button"),
        "guard-switch": _("Guard switch"),
        "logic-solver": _("Logic solver"),
        "safety-relay": _("Safety relay"),
        "input-card": _("Input card"),
        "output-card": _("Output card"),
        "pneumatic-valve": _("Pneumatic valve"),
        "motor-valve": _("Motor-operated valve"),
        "rapid-drain-valve": _("Rapid-drain valve"),
        "solenoid-valve": _("Solenoid valve"),
        "positioner": _("Positioner"),
        "contactor": _("Contactor"),
        "drive": _("Drive"),
        "alarm-device": _("Horns and lamps"),
        "power-supply": _("Power supply"),
        "other": _("Other"),
    },
    "setting": {
        "linear": _("linear"),
        "sqrt": _("square root"),
        "high": _("high"),
        "low": _("low"),
        "both": _("both ways"),
        "span": _("percent of span"),
        "reading": _("percent of reading"),
        "absolute": _("in the tag's unit"),
        "yes": _("yes"),
        "no": _("no"),
    },
}

# Colour is never the only sign: each tone has a shape too.
_TONES = {
    ("good", "✓"): ("pass", "approved", "on-target", "within", "new"),
    ("doubt", "△"): (
        "deviation",
        "sent-back",
        "overdue",
        "over-share",
        "dangerous-detected",
        "withdrawn",
        "changed",
    ),
    ("doubt", "○"): ("incomplete", "unfinished"),
    ("bad", "✗"): ("fail", "failed", "not-protected", "below-target", "over-limit", "dangerous-undetected"),
    ("busy", "◐"): ("pending", "in-progress"),
}


def tone_of(code: str) -> tuple[str, str]:
    return next((tone for tone, codes in _TONES.items() if code in codes), ("plain", "○"))


def label(code: str, kind: str) -> str:
    return str(LABELS[kind][code])


def choices(kind: str) -> list[tuple[str, Any]]:
    return list(LABELS[kind].items())
