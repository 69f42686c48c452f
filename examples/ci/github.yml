# Save as .github/workflows/prek.yml. It takes prek-ts from the devDependencies of package.json,
# which must give its tarball or git address: this project has published no package.
name: prek

on:
  pull_request:
  merge_group:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  plan:
    runs-on: ubuntu-latest
    outputs:
      matrix: ${{ steps.plan.outputs.matrix }}
    steps:
      - uses: actions/checkout@v4
        with:
          # `--changed` needs the history back to the base.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - id: plan
        shell: bash
        run: |
          matrix=$(npx --no -- prek matrix --changed)
          echo "matrix=$matrix" >>"$GITHUB_OUTPUT"

  hooks:
    needs: plan
    # GitHub refuses an empty matrix.
    if: ${{ fromJSON(needs.plan.outputs.matrix).include[0] }}
    name: ${{ matrix.name }}
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(needs.plan.outputs.matrix) }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - uses: actions/setup-python@v5
        if: ${{ contains(matrix.languages, 'python') }}
        with:
          python-version: '3.13'
      - run: npm ci
      - uses: actions/cache@v4
        with:
          path: ~/.cache/prek
          key: prek-${{ runner.os }}-${{ strategy.job-index }}-${{ github.sha }}
          restore-keys: |
            prek-${{ runner.os }}-${{ strategy.job-index }}-
            prek-${{ runner.os }}-
      - name: Run the hooks
        shell: bash
        env:
          # Passed as data, so that a folder's name can never become shell code.
          SELECTORS: ${{ toJSON(matrix.selectors) }}
        run: |
          mapfile -d '' selectors < <(node -e 'process.stdout.write(JSON.parse(process.env.SELECTORS).join("\0"))')
          npx --no -- prek run --changed --timeout 900 --show-diff-on-failure --output-format github -- "${selectors[@]}"

  # The one check to require in branch protection, since the matrix's jobs come and go.
  result:
    needs: [plan, hooks]
    if: ${{ always() }}
    runs-on: ubuntu-latest
    steps:
      - env:
          PLAN: ${{ needs.plan.result }}
          HOOKS: ${{ needs.hooks.result }}
        run: |
          [ "$PLAN" = success ] && { [ "$HOOKS" = success ] || [ "$HOOKS" = skipped ]; }
