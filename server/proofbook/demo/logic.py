"""The sample boiler's shared groups, hazards and further effects. None of them changes a figure."""

from proofbook.plant.functions import put_function
from proofbook.plant.lookup import tag_named
from proofbook.plant.other_effects import set_other_effects
from proofbook.plant.sharing import alike_groups, functions_in_use, join_groups

_ALARMS = "XA-1050 XA-1051"
_LIQUOR_PUMPS = "M-1501 M-1502"
_ALSO_ACTS = {
    "SIF-01": [_LIQUOR_PUMPS],
    "SIF-02": [_LIQUOR_PUMPS, "XV-1820", "XV-1910 XV-1911"],
    "SIF-07": [_LIQUOR_PUMPS],
    "SIF-08": [_LIQUOR_PUMPS],
    "SIF-09": ["M-1825"],
    "SIF-12": ["M-1925"],
    "SIF-13": [_LIQUOR_PUMPS, "XV-1820", "M-1825", "XV-1910 XV-1911", "XV-1930 M-1920"],
    "SIF-14": [_ALARMS],
    "SIF-15": [_ALARMS],
}
_PURPOSES = {
    "SIF-01": {"hazard": "Overpressure bursts the drum or a tube", "safe_state": "No liquor is fired"},
    "SIF-02": {"hazard": "Dry tubes fail, and water reaches the smelt", "safe_state": "No fuel is fired"},
    "SIF-11": {"hazard": "Unburnt gas explodes in the furnace", "safe_state": "The burner gas is shut off"},
}


def add_logic() -> None:
    """The sensors' groups are left for a visitor to join."""
    sensors = {tag for each in alike_groups() if each.design.part == "sensor" for tag in each.design.tags}
    alike = (
        each for each in alike_groups() if len(each.functions) > 1 and sensors.isdisjoint(each.design.tags)
    )
    join_groups(None, keys=[each.key for each in alike])
    for function in functions_in_use():
        effects = _ALSO_ACTS.get(function.name, [])
        set_other_effects(None, function, [list(map(tag_named, names.split())) for names in effects])
        put_function(None, function, _PURPOSES.get(function.name, {}))
