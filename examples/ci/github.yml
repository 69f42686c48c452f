# Save as .github/workflows/prek.yml. It takes prek-ts from the devDependencies of package.json,
# which must give its tarball or git address: this project has published no package.
#
# The shared cache is off until the variable PREK_REMOTE_CACHE is set. It also needs the variable PREK_REMOTE_TEAM, and
# the secrets PREK_REMOTE_KEY and PREK_REMOTE_TOKEN, a token that can only read. Give the environment `prek-cache` a
# PREK_REMOTE_TOKEN that can write, and allow it only for `main` and `gh-readonly-queue/main/*`.
name: prek

on:
  pull_request:
  merge_group:
  push:
    branches: [main]

permissions:
  contents: read

env:
  # Code scanning needs a log of every file, and the shared cache spares most of that work.
  # If not all your files pass yet, use `--changed` for every event, and upload no log.
  FILES: ${{ github.event_name == 'pull_request' && '--changed' || '--all-files' }}

jobs:
  plan:
    runs-on: ubuntu-latest
    outputs:
      matrix: ${{ steps.plan.outputs.matrix }}
    steps:
      - uses: actions/checkout@v7
        with:
          # `--changed` needs the history back to the base.
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - id: plan
        shell: bash
        run: |
          matrix=$(npx --no -- prek matrix "$FILES" --split file)
          echo "matrix=$matrix" >>"$GITHUB_OUTPUT"

  hooks:
    needs: plan
    # GitHub refuses an empty matrix.
    if: ${{ fromJSON(needs.plan.outputs.matrix).include[0] }}
    name: hooks ${{ matrix.name }}
    runs-on: ubuntu-latest
    environment: ${{ github.event_name != 'pull_request' && 'prek-cache' || '' }}
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(needs.plan.outputs.matrix) }}
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - uses: actions/setup-python@v7
        if: ${{ contains(matrix.languages, 'python') }}
        with:
          python-version: '3.13'
      - name: Install the project's Python tools, such as ruff
        if: ${{ contains(matrix.languages, 'python') && hashFiles('requirements-dev.txt') }}
        run: python -m pip install -r requirements-dev.txt
      # For hook repositories and their environments.
      - uses: actions/cache@v6
        with:
          path: ~/.cache/prek
          key: prek-${{ runner.os }}-${{ strategy.job-index }}-${{ hashFiles('**/prek.toml', '**/.pre-commit-config.yaml') }}
          restore-keys: prek-${{ runner.os }}-
      - name: Run the hooks
        shell: bash
        env:
          SHARD: ${{ matrix.shard }}
          PREK_REMOTE_CACHE: ${{ vars.PREK_REMOTE_CACHE }}
          PREK_REMOTE_TEAM: ${{ vars.PREK_REMOTE_TEAM }}
          PREK_REMOTE_TOKEN: ${{ secrets.PREK_REMOTE_TOKEN }}
          PREK_REMOTE_KEY: ${{ secrets.PREK_REMOTE_KEY }}
          PREK_REMOTE_WRITE: ${{ github.event_name != 'pull_request' && '1' || '0' }}
        run: >-
          npx --no -- prek run "$FILES" --split file --shard "$SHARD" --timeout 900 --show-diff-on-failure
          --output-format github --report "json=$RUNNER_TEMP/prek/${SHARD%/*}.json"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: prek-${{ strategy.job-index }}
          path: ${{ runner.temp }}/prek
          overwrite: true

  merge:
    needs: hooks
    if: ${{ !cancelled() && needs.hooks.result != 'skipped' }}
    runs-on: ubuntu-latest
    permissions:
      contents: read
      actions: read
      security-events: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - uses: actions/download-artifact@v8
        with:
          pattern: prek-*
          merge-multiple: true
          path: ${{ runner.temp }}/prek
      - id: merge
        shell: bash
        run: |
          status=0
          npx --no -- prek util merge-reports "$RUNNER_TEMP"/prek/*.json --report sarif=prek.sarif || status=$?
          echo "complete=$((status < 2))" >>"$GITHUB_OUTPUT"
          exit "$status"
      # Leave this out if the repository has no code scanning.
      - uses: github/codeql-action/upload-sarif@v4
        if: ${{ !cancelled() && github.event_name == 'push' && steps.merge.outputs.complete == '1' }}
        with:
          sarif_file: prek.sarif

  # The one check to require in branch protection, since the other jobs come and go.
  result:
    needs: [plan, hooks, merge]
    if: ${{ always() }}
    runs-on: ubuntu-latest
    steps:
      - env:
          PLAN: ${{ needs.plan.result }}
          HOOKS: ${{ needs.hooks.result }}
          MERGE: ${{ needs.merge.result }}
          HAS_WORK: ${{ needs.plan.outputs.matrix != '{"include":[]}' }}
        run: |
          [ "$PLAN" = success ] && { [ "$HAS_WORK" = false ] || [ "$HOOKS $MERGE" = 'success success' ]; }
