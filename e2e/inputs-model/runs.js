// The two ways to a run. Each gives `hooks`, and `uncached` if there was cause to ask again without the cache.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { listTree } from './work-tree.js';

const STAGES = ['pre-commit', 'pre-merge-commit', 'pre-push'];
const STATUSES = { '(cached)Passed': 'cached', Passed: 'passed', Failed: 'failed' };
/** It notes the index, which for a merge exists only now, and asks again before git goes on. */
const HOOK = `#!/bin/sh
cat >"$OUT/input"
[ $# != 0 ] || ${listTree('--cached')} >"$OUT/index"
"$0.shim" "$@" <"$OUT/input" >"$OUT/report" 2>&1
code=$?
echo $code >"$OUT/code"
: >"$OUT/uncached"
grep -q "$REPEAT_IF" "$OUT/report" && PREK_NO_CACHE=1 "$0.shim" "$@" <"$OUT/input" >"$OUT/uncached" 2>&1
exit $code
`;
let shims;

export async function byLibrary(work, files) {
  const { launcher, box, traits } = work.world;
  forgetSharedPasses(box);
  const run = (noCache) => launcher.run({ cwd: work.root, files, noCache }, box.env);
  const { hooks, refusal } = await run(false);
  if (refusal) return { hooks: [], refusal };
  const asksAgain = traits.repeatsAll || hooks.some(({ status }) => status === 'cached');
  return { hooks, uncached: asksAgain ? ((await run(true)).hooks ?? []) : undefined };
}

/** Also gives the `index` that a commit or a merge offered. Gives nothing if git asked no hook. */
export async function byGit(work, command) {
  const { box, traits } = work.world;
  const read = (name) => readFileSync(join(box.out, name), 'utf8');
  forgetSharedPasses(box);
  box.write({ '../code': '', '../index': '' });
  await work.ask(`REPEAT_IF='${traits.repeatsAll ? '.' : '(cached)'}' ${command} || :`);
  if (!read('code')) return undefined;
  const [hooks, uncached] = ['report', 'uncached'].map((name) => (read(name) ? parseReport(read(name)) : undefined));
  const hasEnded = Number(read('code')) === (hooks?.some(({ status }) => status === 'failed') ? 1 : 0);
  const refusal = hasEnded ? undefined : `exit code ${read('code')}${read('report')}`;
  return { hooks: hooks ?? [], uncached, refusal, index: work.withGenerated(read('index')) };
}

export async function installShims(box) {
  // They are the same in every repository, and installing them costs as much as a run.
  shims ??= box
    .prek(['install', ...STAGES.flatMap((stage) => ['-t', stage])])
    .then(() => STAGES.map((stage) => [stage, box.read(`.git/hooks/${stage}`)]));
  for (const [stage, shim] of await shims)
    box.write({ [`.git/hooks/${stage}`]: HOOK, [`.git/hooks/${stage}.shim`]: shim }, 0o755);
}

/** Whatever is then cached has come from the server. */
function forgetSharedPasses(box) {
  const folder = '../store/ts-v1/results';
  if (!box.env.PREK_REMOTE_CACHE || !box.exists(folder)) return;
  for (const name of readdirSync(box.path(folder))) if (name.startsWith('hook-')) rmSync(box.path(`${folder}/${name}`));
}

function parseReport(text) {
  let project = '.';
  return text.split('\n').flatMap((line) => {
    project = /^[✓×] ([\w/<>]+)$/.exec(line)?.[1].replace('<workspace>', '.') ?? project;
    const [, id, word] = /^ *(\w+)\.{3,}(.*)$/.exec(line) ?? [];
    return id ? [{ project, id, status: STATUSES[word] ?? 'skipped' }] : [];
  });
}
