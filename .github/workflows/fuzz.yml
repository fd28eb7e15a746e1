name: Fuzz

on:
  schedule:
    - cron: '43 2 * * *'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  fuzz:
    runs-on: ubuntu-latest
    timeout-minutes: 75
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          cache: npm
      - uses: actions/setup-python@v6
        with:
          python-version: '3.12'
      - run: npm ci
      # Each night has a new seed. The log and every finding name it.
      - run: node dist/cli.js fuzz --time 3600 --out-dir reports/latest/fuzz
      - if: ${{ failure() }}
        uses: actions/upload-artifact@v6
        with:
          name: fuzz-findings
          path: reports/latest/fuzz
          overwrite: true

  strength:
    name: The fuzzer still finds bugs
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          cache: npm
      - uses: actions/setup-python@v6
        with:
          python-version: '3.12'
      - run: npm ci
      - run: node bench/mutants.js
