"""The file format as a JSON Schema, for editors. It is made from the schemas that check the files."""

from typing import Any

from marshmallow import Schema
from marshmallow.fields import Field

from proofbook.documents.fields import Choice, Count, Items, Nested, Reading, StrictSchema, Switch
from proofbook.procedures.files import ProcedureSchema
from proofbook.procedures.steps import SCHEMAS, Identifier, StepField

_SCALAR = {"type": ["string", "number"]}


def _field(field: Field[Any], definitions: dict[str, Any]) -> dict[str, Any]:
    match field:
        case StepField():
            return {"$ref": "#/$defs/step"}
        case Nested():
            name = type(field.schema).__name__.removesuffix("Schema").lower()
            definitions[name] = _object(field.schema, definitions)
            return {"$ref": f"#/$defs/{name}"}
        case Items():
            return {
                "type": "array",
                "items": _field(field.inner, definitions),
                "minItems": field.fewest,
                "maxItems": field.most,
            }
        case Switch():
            return {"enum": [True, False, "yes", "no"]}
        case Choice():
            return {"enum": list(field.choices)}
        case Count():
            return {"type": "integer", "minimum": field.low, "maximum": field.high}
        case Identifier():
            return {"type": "string", "pattern": f"^{field.pattern}$"}
        case Reading():
            return {**_SCALAR, "pattern": "^[-+−]?[0-9]*[.,]?[0-9]*$"}
    return _SCALAR


def _object(schema: Schema, definitions: dict[str, Any]) -> dict[str, Any]:
    fields = {field.data_key or name: field for name, field in schema.load_fields.items()}
    whole = {
        "type": "object",
        "properties": {name: _field(field, definitions) for name, field in fields.items()},
        "required": [name for name, field in fields.items() if field.required],
        "additionalProperties": False,
    }
    has_short_form = isinstance(schema, StrictSchema) and isinstance(schema.spell_out("1"), dict)
    return {"anyOf": [_SCALAR, whole]} if has_short_form else whole


def json_schema() -> dict[str, Any]:
    definitions: dict[str, Any] = {}
    cases = [
        {"if": {"properties": {"kind": {"const": kind}}}, "then": _object(schema(), definitions)}
        for kind, schema in SCHEMAS.items()
    ]
    definitions["step"] = {
        "type": "object",
        "required": ["kind"],
        "properties": {"kind": {"enum": list(SCHEMAS)}},
        "allOf": cases,
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Proofbook procedure, format 1",
        **_object(ProcedureSchema(), definitions),
        "$defs": definitions,
    }
