"""Schemathesis's command line, with what the OpenAPI document cannot tell it."""

import schemathesis
from schemathesis.cli import schemathesis as main

# Random text is never one of these, and a request would be refused before it got anywhere.
KNOWN_NAMES = {"cliType": "claude", "cron": "@yearly", "timeZone": "UTC", "template": "code", "path": "a.txt"}

schemathesis.serializer.alias("application/wasm", "application/octet-stream")


@schemathesis.hook
def map_body(context: schemathesis.HookContext, body: object) -> object:
    if not isinstance(body, dict):
        return body
    return {key: KNOWN_NAMES.get(key, value) if len(str(value)) % 2 else value for key, value in body.items()}


main()
