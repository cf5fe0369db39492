"""The failure rates that a new plant starts with."""

import csv

from proofbook import resources
from proofbook.audit import trail
from proofbook.plant.register import add_device_type

STARTING_RATES = resources.PACKAGE / "plant" / "device_types.csv"


@trail.transaction()
def install_starting_types() -> None:
    with STARTING_RATES.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            add_device_type(
                None,
                kind=row["kind"],
                manufacturer=row["manufacturer"],
                model=row["model"],
                lambda_du=float(row["lambda_du"]),
                lambda_dd=float(row["lambda_dd"]),
                sff_percent=float(row["sff_percent"]) if row["sff_percent"] else None,
                element_type=row["type"] or "B",
                sil_limit=int(row["sil_limit"]) if row["sil_limit"] else None,
                assumes_partial_strokes=row["assumes_partial_strokes"] == "yes",
                source=row["source"],
                year=int(row["year"]),
                note=row["note"],
            )
