name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      # Debian 12, whose GStreamer recorded the stored logs.
      image: node:20-bookworm
      # The tests that fill a disk make mount namespaces, and those of gdb trace a process.
      options: --init --cap-add SYS_ADMIN --cap-add SYS_PTRACE --security-opt seccomp=unconfined --security-opt apparmor=unconfined
    steps:
      - uses: actions/checkout@v4
      # The container's root does not own the checkout, and a test installs from its git URL.
      - run: git config --global --add safe.directory '*'
      # GStreamer 1.28 comes from conda-forge.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      # The corpus is not in this repository. Without it, .ci/run stops and says so.
      - name: Fetch the corpus
        if: vars.CORPUS_REPOSITORY != ''
        env:
          CORPUS_REPOSITORY: ${{ vars.CORPUS_REPOSITORY }}
        run: git clone --depth 1 "$CORPUS_REPOSITORY" ../shared/corpus
      - run: bash .ci/run
