# Builds the wheel for each system, tries it, and keeps it with the run. It publishes nothing.
name: wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-latest, target: x86_64 }
          - { runner: windows-latest, target: x64 }
          - { runner: macos-latest, target: aarch64 }
          - { runner: macos-15-intel, target: x86_64 }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          args: --release --locked --out target/wheels
          manylinux: "2_28"
      - name: Try the wheel
        run: |
          python -m pip install target/wheels/*.whl
          cd "$RUNNER_TEMP"
          tonegate encode mi-encoder 17733 -o call.wav
          tonegate identify call.wav | grep 17733
          tonegate build mi-encoder --board upduino --no-check -o mine
          tonegate recode mine --set tx_code=24680
          tonegate pcb mine
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.runner }}
          path: target/wheels/*.whl
