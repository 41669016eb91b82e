name: test

on: [push, pull_request]

jobs:
  test:
    runs-on: ubuntu-latest
    # Debian 12 has the versions of Verilator, yosys and nextpnr that the tests are known to pass with.
    container: rust:1-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: make test
