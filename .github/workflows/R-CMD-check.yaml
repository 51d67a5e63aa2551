# R CMD check on macOS, Windows and Linux. This workflow has not been run: the package has so far
# been built and tested only on Linux. Tests that need HALIBUT_DATA skip here.
name: R-CMD-check

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest, ubuntu-latest]
    env:
      GITHUB_PAT: ${{ secrets.GITHUB_TOKEN }}
      # Debug information is many times the size of the code, and would raise a note on size.
      _R_SHLIB_STRIP_: true
      # With byte code the package is over 5 MB, which R before 4.5 reports as a note.
      _R_CHECK_PKG_SIZES_THRESHOLD_: 10
    steps:
      - uses: actions/checkout@v4
      - uses: r-lib/actions/setup-pandoc@v2
      - uses: r-lib/actions/setup-r@v2
        with:
          use-public-rspm: true
      - uses: r-lib/actions/setup-r-dependencies@v2
        with:
          extra-packages: any::rcmdcheck
          needs: check
      - uses: r-lib/actions/check-r-package@v2
