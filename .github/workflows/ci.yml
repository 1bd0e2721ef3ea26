name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.event.pull_request.number || github.sha }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

env:
  FASTALIGN_CACHE: /var/cache/fastalign
  CCACHE_DIR: /var/cache/fastalign/ccache
  CCACHE_MAXSIZE: 1G

jobs:
  check:
    name: ${{ matrix.job }}
    strategy:
      fail-fast: false
      matrix:
        job: [test, clang, arm, minimal, mpich]
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 120
    steps:
      - name: Install what the checkout and the cache need
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make zstd
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - name: Trust the checkout, which the runner's user owns
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          git config --global --add safe.directory "$GITHUB_WORKSPACE/.git"
      - uses: actions/cache@v6
        with:
          path: /var/cache/fastalign
          key: ${{ matrix.job }}-${{ hashFiles('ci/build-kokkos') }}-${{ github.sha }}
          restore-keys: ${{ matrix.job }}-${{ hashFiles('ci/build-kokkos') }}-

      - name: Test and lint
        if: matrix.job == 'test'
        run: .ci/run

      - name: Build as another machine would
        if: matrix.job != 'test'
        env:
          BUILD_NAME: ${{ matrix.job }}
        run: ci/matrix "$BUILD_NAME"

  # With nvcc present, .ci/run also compiles, lints and emulates the CUDA sources. The toolkit is taken
  # out of NVIDIA's image, so that all else is the Debian 12 of the other jobs.
  cuda:
    runs-on: ubuntu-latest
    timeout-minutes: 150
    env:
      IMAGE: nvidia/cuda:13.0.1-devel-ubuntu24.04
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - name: Fetch the CUDA Toolkit
        run: |
          docker create --name toolkit "$IMAGE"
          docker cp toolkit:/usr/local/cuda-13.0 "$RUNNER_TEMP/cuda"
          docker rm toolkit && docker rmi "$IMAGE"
      - name: Test, compile and lint
        run: |
          docker run --rm --volume "$RUNNER_TEMP/cuda:/usr/local/cuda:ro" --volume "$PWD:/source" --workdir /source \
            --env PATH=/usr/local/cuda/bin:/usr/sbin:/usr/bin:/sbin:/bin debian:12 sh -ec '
              apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
              git config --global --add safe.directory "*"
              nvcc --version
              .ci/run'

  # These two run on the runner itself: one needs mounts, and the other a user who is not root.
  debian-13:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: |
          sudo apt-get update && sudo apt-get install -y debian-archive-keyring
          sudo git config --system --add safe.directory "$GITHUB_WORKSPACE"
          sudo ci/matrix debian-13

  conda:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: mamba-org/setup-micromamba@v3
      - run: FASTALIGN_CACHE="$RUNNER_TEMP/fastalign" CCACHE_DIR="$RUNNER_TEMP/ccache" ci/matrix conda
