# R CMD check on the three systems that CRAN uses. This workflow has not been run yet: see docs/development.md.
name: R CMD check

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - uses: r-lib/actions/setup-pandoc@v2
      - uses: r-lib/actions/setup-r@v2
        with:
          use-public-rspm: true
      - name: Point R at that Java
        if: runner.os != 'Windows'
        run: sudo env JAVA_HOME="$JAVA_HOME" PATH="$PATH" R CMD javareconf
      - name: Put the vignettes into the package, as make package does
        run: cp -R vignettes rpkg/vignettes
      - uses: r-lib/actions/setup-r-dependencies@v2
        with:
          working-directory: rpkg
          extra-packages: any::rcmdcheck
      - uses: r-lib/actions/check-r-package@v2
        with:
          working-directory: rpkg
