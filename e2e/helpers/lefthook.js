import { expect } from 'vitest';
import { Sandbox } from './sandbox.js';
import { provide } from './toolchains.js';

/** Logs `NAME in FOLDER: <FILE>...` in one write. lefthook puts `./` before the names under a `root`. */
const SPY = `#!/bin/sh
folder=$(pwd -P)
line="$1 in .\${folder##*/repo}:"
shift
for word; do line="$line <\${word#./}>"; done
printf '%s\\n' "$line" >>"$OUT/log"
`;

/** The same repository twice: git runs the real lefthook in the first, and what `prek init` made in the second. */
export async function twins(context, config, prepare = () => {}) {
  const text = typeof config === 'string' ? config : JSON.stringify(config, null, 1);
  const boxes = [new Sandbox(context), new Sandbox(context)];
  for (const box of boxes) {
    provide(box, 'lefthook').write({ '../bin/spy': SPY }, 0o755).write({ 'lefthook.yml': text });
    await prepare(box);
    box.commit();
  }
  const [theirs, ours] = boxes;
  const installed = await theirs.sh('lefthook install');
  expect(installed.exitCode, installed.all).toBe(0);
  const { all: report } = await ours.prek('init');
  await ours.sh('git add prek.toml && git -c core.hooksPath=none commit -qm adopt');

  /** Runs a script in both, and gives what each logged, how it ended and what is committed. */
  const play = (script, files = {}) =>
    Promise.all(
      boxes.map(async (box) => {
        const { exitCode, all } = await box.write(files).sh(script);
        const tree = box.git('ls-tree', '-r', 'HEAD').split('\n');
        const committed = tree.filter((line) => !line.endsWith('\tprek.toml'));
        return { output: all, passed: exitCode === 0, log: box.takeLog(), committed };
      }),
    );

  /** `normalize` is for logs whose order is free. */
  async function same(script, files, normalize = (log) => log) {
    const [expected, actual] = await play(script, files);
    const outcome = ({ passed, log, committed }) => ({ passed, log: normalize(log), committed });
    expect(outcome(actual), `${expected.output}\n${actual.output}`).toEqual(outcome(expected));
    return actual;
  }
  return { ours, report, play, same };
}
