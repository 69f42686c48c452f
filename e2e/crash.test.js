import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { seeded } from '../test/helpers/random.js';
import { builtin, Sandbox, shell } from './helpers/sandbox.js';
import { describeTree, makeMess } from './helpers/tree.js';

const PRELOAD = fileURLToPath(new URL('helpers/kill-at-step.cjs', import.meta.url));
const killedAt = (step) => ({ env: { NODE_OPTIONS: `--require "${PRELOAD}"`, KILL_AT_STEP: String(step) } });
const FIXER = shell('fix', 'sed s/bad/good/ staged.txt >$OUT/t; cat $OUT/t >staged.txt', { files: 'txt$' });

/** HEAD has a fault that only a builtin finds, and the index and the disk each differ from it. */
function stageOnTopOfHead(box) {
  box
    .config([builtin('check-json')])
    .commit()
    .write({ 'staged.txt': 'old\n', 'a.json': '{', gone: '' })
    .commit();
  return box.sh(`mkdir new; echo staged | tee staged.txt >new/f; chmod +x new/f; git add -A; git rm -q gone
    echo PRECIOUS | tee -a staged.txt >draft; git add -N draft`);
}

test.concurrent.for([
  ['run', true],
  ['run --check', false],
  ['run --last-commit', false],
])(
  '`%s` loses nothing when killed at any step, nor does a recovery that is killed too',
  { timeout: 900_000 },
  async ([args, mayKeepFix], context) => {
    const random = seeded(args);
    const box = new Sandbox(context).config([FIXER]);
    if (mayKeepFix) await makeMess(box);
    else if (args.includes('commit')) await stageOnTopOfHead(box);
    else
      await box
        .write({ 'staged.txt': 'old\n' })
        .commit()
        .sh('echo bad >staged.txt; git add -u; echo PRECIOUS >>staged.txt');
    const [before, index] = [describeTree(box.root), box.git('ls-files', '--stage')];
    const fixed = { ...before, 'staged.txt': before['staged.txt'].replace('bad', 'good') };
    await box.sh('cp -a . ../pristine');
    const reset = () => box.sh('rm -rf repo; cp -a pristine repo', { cwd: '..' });

    const steps = Number(/steps: (\d+)/.exec((await box.prek(args, 1, killedAt(0))).stderr)[1]);
    expect(describeTree(box.root)).toEqual(mayKeepFix ? fixed : before);
    expect(steps).toBeGreaterThan(20);

    for (let step = 1; step <= steps; step++) {
      await reset();
      expect((await box.start(args, killedAt(step))).signal, `step ${step}`).toBe('SIGKILL');
      if (random.below(3) === 0) await box.start('util identify .', killedAt(1 + random.below(40)));
      await box.prek('util identify .');
      const after = describeTree(box.root);
      expect(after, `step ${step}`).toEqual(mayKeepFix && after['staged.txt'].includes('good') ? fixed : before);
      expect([box.git('ls-files', '--stage'), box.exists('.git/prek/kept')], `step ${step}`).toEqual([index, false]);
    }
  },
);
