telemetry: off
apis:
  tillhouse:
    root: openapi.json
extends:
  - recommended-strict
