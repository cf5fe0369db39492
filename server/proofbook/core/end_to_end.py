"""What a test of a whole function says of the tags that it lists."""

from proofbook.core.evaluate.shapes import Procedure, Results
from proofbook.core.parameters import FUNCTION_LISTS, Parameters, ids_of
from proofbook.core.proof import step_of


def tags_that_failed(procedure: Procedure, pinned: Parameters, results: Results) -> dict[str, str]:
    """The mode of each listed cause or effect that failed at any attempt, by its tag's id."""
    failed = {}
    for item in results["items"]:
        step = step_of(procedure, item["key"])
        if step.get("each") in FUNCTION_LISTS and any(each["outcome"] == "fail" for each in item["attempts"]):
            place = int(item["key"].partition("/")[2])
            for tag_id in pinned.get(ids_of(step["each"]), [])[place - 1 : place]:
                failed[tag_id] = step["failure"]["mode"]
    return failed
