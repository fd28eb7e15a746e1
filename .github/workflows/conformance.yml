name: Conformance

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/dana-test
        with:
          conformance: true
          shard: ${{ matrix.shard }}/${{ strategy.job-total }}
          out-dir: reports/latest
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v6
        with:
          name: shard-${{ matrix.shard }}
          path: reports/latest/result.json
          if-no-files-found: error
          overwrite: true

  report:
    needs: shard
    # A failed shard is when the report is wanted most. A missing one makes the merge fail.
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - uses: actions/download-artifact@v7
        with:
          pattern: shard-*
          path: shards
      - run: node dist/cli.js report shards/*/result.json --out-dir reports/latest
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v6
        with:
          name: conformance-report
          path: reports/latest
          overwrite: true
