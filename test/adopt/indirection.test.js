import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { Sandbox } from '../../e2e/helpers/sandbox.js';
import { importRunners } from '../../src/adopt/adopt.ts';
import { withoutMessages } from '../../src/adopt/scripts/reach.ts';
import { openRepository } from '../../src/git/repository.ts';
import { seeded, times } from '../helpers/random.js';

const json = JSON.stringify;

async function imported(context, files) {
  const found = await importRunners(await openRepository(new Sandbox(context).write(files).root));
  return { ...found, entries: found.hooks.map(({ project, settings }) => `${project}: ${settings.entry}`) };
}

const SHARED = {
  '.husky/pre-commit': 'npx lint-staged',
  '.lintstagedrc.json': json({ '*.js': 'root' }),
  'shared/base.js': 'export const all = { "*.js": "root" }; export { all as default };',
  'shared/busy.js': 'const all = { "*.js": "root" }; extend(all); export default all;',
  'shared/package.json': json({ config: { '*.js': 'root' } }),
};

test.for([
  "module.exports = require('../.lintstagedrc.json');",
  "module.exports = { ...require('../shared/base').default };",
  "module.exports = require('../shared/package.json')['config'];",
  "export { default } from '../shared/base.js';",
  "export { all as default } from '../shared/base.js';",
  "import base from '../.lintstagedrc.json' with { type: 'json' }; export default base;",
  "import { all } from '../shared/base.js'; export default { '*.js': [all['*.js']] };",
])('a config is followed to another: %s', async (text, context) => {
  const { entries, untranslated, kept } = await imported(context, { ...SHARED, 'a/.lintstagedrc.js': text });
  expect([entries.toSorted(), untranslated, kept]).toEqual([['.: root', 'a: root'], [], []]);
});

test.for([
  "module.exports = require('@company/preset');",
  "export { default } from '../shared/busy.js';",
  "export { default } from '../missing.js';",
  "export { default } from './.lintstagedrc.js';",
  "export * from '../shared/base.js';",
])('lint-staged is kept for a config that cannot be followed: %s', async (text, context) => {
  const { entries, orphans, kept } = await imported(context, { ...SHARED, 'a/.lintstagedrc.js': text });
  expect([entries, orphans]).toEqual([['.: npx lint-staged'], []]);
  expect(kept[0].reason).toContain('a/.lintstagedrc.js');
});

test.for([
  ['pnpm run staged --quiet', [true, undefined]],
  ['npm run staged --silent -- --continue-on-error', [undefined, undefined]],
  ['yarn staged --diff main', '`--diff` has no counterpart'],
  ['npm run staged --workspaces', 'the call is a part of something that must run whole'],
  ['printf "lint-staged\\n"\nnpx lint-staged # or lint-staged --diff', [true, undefined]],
  ['if [ -n "$A" ]; then echo "npm run staged\nlint-staged"; fi\nnpx lint-staged', 'npx lint-staged'],
])('the call in %j', async ([script, outcome], context) => {
  const manifest = { scripts: { staged: 'lint-staged' }, 'lint-staged': { '*': ['a', 'b'] } };
  const { hooks, kept } = await imported(context, { '.husky/pre-commit': script, 'package.json': json(manifest) });
  if (Array.isArray(outcome)) expect(hooks.map(({ settings }) => settings.stop_on_error)).toEqual(outcome);
  else expect([kept[0].reason, kept[0].text]).toContain(outcome);
});

test('simple-git-hooks is read from the file that a script gives it', async (context) => {
  const { entries } = await imported(context, {
    'package.json': json({ scripts: { prepare: 'npx simple-git-hooks "./my hooks/a.cjs" || true' } }),
    'my hooks/a.cjs': "module.exports = { 'pre-commit': 'named' };",
    '.simple-git-hooks.json': json({ 'pre-commit': 'usual' }),
  });
  expect(entries).toEqual(['.: named']);
});

test.for([
  ['always', 'fix', undefined, []],
  ['true', 'fix', undefined, []],
  ['non-ci', 'fix', undefined, [true]],
  ['ci', 'fix', true, [true]],
  ['always', 'fix && git add .', undefined, [undefined]],
  ['often', 'fix', true, [undefined]],
])('fail_on_changes: %s, with `%s`', async ([policy, run, stages, harmless], context) => {
  const config = `pre-commit: {fail_on_changes: ${policy}, jobs: [{run: ${run}, stage_fixed: true}]}`;
  const { hooks, untranslated } = await imported(context, { 'lefthook.yml': config });
  expect([hooks[0].settings.stage_fixes, untranslated.map(({ isHarmless }) => isHarmless)]).toEqual([stages, harmless]);
});

test('a script without its messages names a program just if it runs it', () => {
  const { pick } = seeded('messages');
  const commands = [
    ...['echo spy', 'echo "a; spy"', "printf '%s\n' 'spy #'", 'echo "\\"spy"', ': "#"', 'echo a#b', '{ echo spy; }'],
    ...['if true; then echo spy; fi', ': "echo "', 'spy', 'echo "$(spy)"', 'echo `spy`', 'echo a | spy', 'echo $(spy)'],
  ];
  const line = () => `${pick(commands)}${pick(['; ', ' && '])}${pick(commands)}${pick(['', " # spy's"])}`;
  for (const script of times(100, () => times(2, line).join('\n'))) {
    const { stderr } = spawnSync('sh', ['-c', `spy() { echo ran >&2; }\n${script}`], { encoding: 'utf8' });
    const left = withoutMessages(script);
    expect(left.includes('spy'), script).toBe(stderr.includes('ran'));
    expect(left.split('\n')).toHaveLength(script.split('\n').length);
  }
});
