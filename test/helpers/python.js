import { spawnSync } from 'node:child_process';

/** Atomic groups, possessive repeats and tomllib came with 3.11. CI must have it; elsewhere those tests are skipped. */
export const hasPython =
  process.env.CI === 'true' ||
  spawnSync('python3', ['-c', 'import sys; sys.exit(sys.version_info < (3, 11))']).status === 0;

/** Maps the cases through `answer(case)`, a Python function that the code defines. */
export function askPython(code, cases) {
  const program = `import json, sys, warnings\nwarnings.simplefilter('ignore')\n${code}\nprint(json.dumps([answer(c) for c in json.load(sys.stdin.buffer)]))`;
  const { status, stdout, stderr } = spawnSync('python3', ['-c', program], {
    input: JSON.stringify(cases),
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`python3 failed: ${stderr}`);
  return JSON.parse(stdout);
}
