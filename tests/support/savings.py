"""Each test makes an application and signs in. These cut what that costs; served processes run without them."""

from functools import cache, partial

from argon2 import PasswordHasher, profiles
from flask import Flask
from jinja2 import BytecodeCache
from werkzeug.routing import Rule

from proofbook.accounts import secrets


class _CompiledTemplates(BytecodeCache):
    def __init__(self):
        self.known = {}

    def load_bytecode(self, bucket):
        bucket.code = self.known.get(bucket.key)

    def dump_bytecode(self, bucket):
        self.known[bucket.key] = bucket.code


TEMPLATES = _CompiledTemplates()


class _RuleCompiledOnUse(Rule):
    def _compile_builder(self, append_unknown=True):
        builder = cache(partial(super()._compile_builder, append_unknown))
        return lambda *arguments, **values: builder()(*arguments, **values)


def apply():
    Flask.url_rule_class = _RuleCompiledOnUse
    # A hash holds its own cost, so passwords are still checked.
    secrets._hasher = PasswordHasher.from_parameters(profiles.CHEAPEST)
