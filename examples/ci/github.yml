# Save as .github/workflows/prek.yml. It takes prek-ts from the devDependencies of package.json.
name: prek

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

env:
  # A pull request checks the files that it changes; a push checks them all.
  BASE: ${{ github.event.pull_request.base.sha }}

jobs:
  plan:
    runs-on: ubuntu-latest
    outputs:
      matrix: ${{ steps.plan.outputs.matrix }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - id: plan
        shell: bash
        run: |
          if [ -n "$BASE" ]; then files=(--from-ref "$BASE"); else files=(--all-files); fi
          matrix=$(npx --no -- prek matrix "${files[@]}")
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
          if [ -n "$BASE" ]; then files=(--from-ref "$BASE"); else files=(--all-files); fi
          mapfile -d '' selectors < <(node -e 'process.stdout.write(JSON.parse(process.env.SELECTORS).join("\0"))')
          npx --no -- prek run "${files[@]}" --timeout 900 --show-diff-on-failure --output-format github -- "${selectors[@]}"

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
