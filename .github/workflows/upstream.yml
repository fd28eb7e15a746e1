name: Aitomatic's Dana

on:
  schedule:
    - cron: '17 4 * * 1'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  conformance:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          cache: npm
      - uses: actions/setup-python@v6
        with:
          python-version: '3.12'
          cache: pip
          cache-dependency-path: adapters/requirements.txt
      - run: npm ci
      - run: pip install -r adapters/requirements.txt
      - run: node test/external/aitomatic.test.js
        env:
          DANA_PYTHON: python
      # This fails when a release mends a difference that the checker warns of.
      - if: ${{ !cancelled() }}
        run: node test/differences/upstream.test.js
        env:
          DANA_PYTHON: python
      # This fails when a verdict has changed. scripts/upstream-report.js then brings reports/ up to date.
      - if: ${{ !cancelled() }}
        run: node dist/cli.js conformance --impl dana --baseline reports/dana-baseline.yaml
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v6
        with:
          name: dana-report
          path: reports/latest
          overwrite: true
