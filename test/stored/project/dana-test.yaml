# yaml-language-server: $schema=node_modules/dana-test/schema/config.schema.json
include: ["tests"]
timeout: 10 # seconds for each test
regressions: tests/regressions # where "dana-test add" saves tests

# Known failures; "dana-test --update-baseline" writes the file.
# baseline: baseline.yaml

# Other implementations, for "dana-test --impl mine".
# implementations:
#   mine:
#     command: ["./my-dana", "{file}"]
baseline: baseline.yaml
implementations:
  dies:
    command: [sh, dies.sh, "{file}"]
