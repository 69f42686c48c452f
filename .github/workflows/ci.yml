name: CI

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  # Every check, with every toolchain. It needs Debian 12's packages, rustup, micromamba, and root to mount disks.
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    container:
      image: rust:1-bookworm
      options: --init --privileged
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run --all

  macos:
    runs-on: macos-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        node: [20, latest]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci
      - run: npm run build
      - run: npx vitest run --project unit --project core
      - run: npx vitest run e2e/orphans e2e/spelling e2e/stale-environment
        if: ${{ !cancelled() }}

  # The other e2e tests need a POSIX system. Only here can git fire the shim on Windows.
  windows:
    runs-on: windows-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        node: [20, latest]
    defaults:
      run:
        shell: bash
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci
      - run: npm run build
      - name: Commit through the shim, with a fix and unstaged work
        run: |
          git init -q "$RUNNER_TEMP/trial"
          cd "$RUNNER_TEMP/trial"
          git config user.name Trial
          git config user.email trial@example.com
          echo 'repos: [{repo: builtin, hooks: [{id: trailing-whitespace}]}]' >.pre-commit-config.yaml
          node "$GITHUB_WORKSPACE/dist/prek.js" install
          printf 'a \n1\n2\n3\n' >a.txt
          git add -A
          echo unstaged >>a.txt
          if git commit -m refused; then exit 1; fi
          printf 'a\n1\n2\n3\nunstaged\n' | cmp - a.txt
          git add -A
          git commit -m accepted
      - run: npx vitest run --project windows
