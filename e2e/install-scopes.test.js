import { chmodSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { once, PREK, Sandbox } from './helpers/sandbox.js';
import { atTerminal } from './helpers/terminal.js';
import { has, provideAs, standIn } from './helpers/toolchains.js';
import { from, upstream } from './helpers/upstream.js';

const ENTRY = 'hook.prek-managed-pre-commit';
const PLAIN_CALL = `${process.execPath} ${PREK} hook-impl --hook-type pre-commit --`;
const logs = (id) => once(id, `echo ${id} >>$OUT/log`);
const LINKED = { cwd: '../linked' };

function withHooks(git) {
  const box = new Sandbox();
  if (git) provideAs(box, 'git', git);
  return box.config([logs('a'), logs('b')]).commit();
}

function withLinked(git) {
  const box = withHooks(git);
  box.git('worktree', 'add', '-q', '../linked');
  return box;
}

/** The hooks that a commit runs. */
async function commit(box, options) {
  const { exitCode, all } = await box.sh('git commit -q --allow-empty -m x', options);
  expect(exitCode, all).toBe(0);
  return box.takeLog().join('');
}

function addEntry(box, scope, command) {
  box.git('config', scope, `${ENTRY}.command`, command);
  box.git('config', scope, `${ENTRY}.event`, 'pre-commit');
}

describe.each(['git254', 'git256'])('%s', (git) => {
  const withGit = test.runIf(has(git));

  withGit('a work tree of its own: only there, once, and its uninstall spares the shim', async () => {
    const box = withLinked(git);
    await box.prek('install --scope worktree --skip a', 0, LINKED);
    expect([await commit(box), await commit(box, LINKED)]).toEqual(['', 'b']);

    box.write({ '.git/hooks/pre-commit': '#!/bin/sh\necho L >>$OUT/log\n' }, 0o755);
    await box.prek('install');
    expect([await commit(box), await commit(box, LINKED)]).toEqual(['Lab', 'bL']);
    expect(await commit(box, { ...LINKED, env: { PREK: '0' } })).toBe('L');
    expect((await box.prek('doctor', 0, LINKED)).all).not.toContain('twice');

    await box.prek('install --skip b', 0, LINKED);
    expect([await commit(box), await commit(box, LINKED)]).toEqual(['Lab', 'aL']);
    expect((await box.prek('uninstall', 0, LINKED)).all).toContain('prek uninstall --scope repo');
    expect([await commit(box), await commit(box, LINKED)]).toEqual(['Lab', 'Lab']);
  });

  withGit("from a nested project, a work tree's entry takes the place of a wider one only by force", async () => {
    const box = withHooks(git)
      .config([logs('c')], { folder: 'api' })
      .commit();
    for (const scope of ['repo', 'worktree']) {
      await box.prek(`install --scope ${scope}`);
      expect((await box.prek('install --scope worktree', 0, { cwd: 'api' })).all).toContain('left as it is');
      expect(await commit(box)).toBe('cab');
    }
    expect((await box.prek('install --force', 0, { cwd: 'api' })).all).toContain('run for `api` only');
    expect(await commit(box)).toBe('c');
  });

  withGit("a shim with a config of its own does not give way to the repository's entry", async () => {
    const box = withHooks(git)
      .config([logs('c')], { folder: '.other' })
      .commit();
    await box.prek('install -c .other/.pre-commit-config.yaml');
    addEntry(box, '--local', PLAIN_CALL);
    expect(await commit(box)).toBe('abc');
  });

  withGit('a shim that no git has fired does not count on the entry', async () => {
    const box = withHooks(git);
    await box.prek('install');
    await box.prek('install --scope worktree');
    expect(await commit(box)).toBe('ab');
    await box.sh('.git/hooks/pre-commit');
    expect(box.takeLog()).toEqual(['a', 'b']);
    box.git('config', '--worktree', `${ENTRY}.enabled`, 'false');
    expect(await commit(box)).toBe('ab');
  });

  withGit('the work trees of a bare repository stay work trees', async () => {
    const box = withHooks(git);
    await box.sh(
      'git clone -q --bare . ../bare.git; cd ../bare.git; git worktree add -q ../linked; git worktree add -q ../other',
    );
    await box.prek('install --scope worktree', 0, LINKED);
    expect([await commit(box, LINKED), await commit(box, { cwd: '../other' })]).toEqual(['ab', '']);
    expect(box.git('-C', '../bare.git', 'rev-parse', '--is-bare-repository')).toBe('true');
  });

  withGit('a global one runs where there is a config, unless a shim does or the repository opts out', async () => {
    const box = withHooks(git);
    await box.prek('install --scope global -t pre-commit -t pre-push', 0, { cwd: '..' });
    expect(await commit(box)).toBe('ab');
    expect((await box.prek('doctor')).all).toContain("pre-commit in git's config");
    await box.sh('git init -q ../plain; git clone -q --bare . ../bare.git');
    expect(await commit(box, { cwd: '../plain' })).toBe('');
    expect((await box.sh('git push -q ../plain main:copy', { cwd: '../bare.git' })).exitCode).toBe(0);

    await box.prek('install --skip a');
    expect(await commit(box)).toBe('b');
    chmodSync(box.path('.git/hooks/pre-commit'), 0o644);
    expect(await commit(box)).toBe('ab');
    expect((await box.prek('uninstall')).all).toContain('prek uninstall --scope global');

    box.git('config', `${ENTRY}.enabled`, 'false');
    await box.prek('uninstall');
    expect(await commit(box)).toBe('');
    await box.prek('install --scope worktree');
    expect(await commit(box)).toBe('ab');
    await box.prek('uninstall');
    box.git('config', '--unset', `${ENTRY}.enabled`);
    expect(await commit(box)).toBe('ab');

    await box.prek('uninstall --scope global --all', 0, { cwd: '..' });
    expect(box.read('../home/.gitconfig')).not.toContain('prek');
  });

  withGit('a global config is kept by its whole path, must stay there, and can fail a commit', async () => {
    const box = withHooks(git);
    const name = "it's $mine.toml";
    await box.prek(['install', '--scope', 'global', '--config', name], 2, { cwd: '..' });
    box.write({ [`../${name}`]: '[[repos]]\nrepo = "builtin"\nhooks = [{ id = "check-json" }]\n' });
    await box.prek(['install', '--scope', 'global', '--config', name], 0, { cwd: '..' });
    expect(await commit(box)).toBe('');
    box.write({ 'a.json': '{' }).stage();
    expect((await box.sh('git commit -m x')).all).toMatch(/check json\.+Failed/);
    expect((await box.sh('rm ../it*; git commit -m x')).exitCode).toBe(1);
  });

  withGit("the user's other entry that calls prek does not give way", async () => {
    const box = withHooks(git).config([logs('mine')], { folder: '../home' });
    await box.prek('install --scope global');
    await box.prek('install');
    box.git('config', '--global', 'hook.mine.command', PLAIN_CALL.replace(/--$/, '-c ~/.pre-commit-config.yaml --'));
    box.git('config', '--global', 'hook.mine.event', 'pre-commit');
    expect(await commit(box)).toBe('mineab');
  });

  withGit("beside the Rust prek's entries no hook runs twice, and none is lost", async () => {
    const box = withHooks(git);
    addEntry(box, '--local', PLAIN_CALL);
    expect((await box.prek('install')).all).toContain(`Removed \`${ENTRY}\``);
    expect(await commit(box)).toBe('ab');

    addEntry(box, '--local', PLAIN_CALL);
    expect(await commit(box)).toBe('ab');
    addEntry(box, '--local', PLAIN_CALL.replace(/--$/, '--skip b --'));
    expect(await commit(box)).toBe('aab');
    await box.prek('uninstall');
    expect(await commit(box)).toBe('');

    // It would not know our shim, so it would not give way.
    addEntry(box, '--global', 'echo rust >>$OUT/log; :');
    await box.prek('install');
    expect(await commit(box)).toBe('ab');
    await box.prek('uninstall');
    expect(await commit(box)).toBe('rust');
  });

  withGit('a stage that an entry serves is not missed', async () => {
    const box = withHooks(git)
      .config([logs('a'), once('m', 'true', { stages: ['commit-msg'] })], { default_stages: ['pre-commit'] })
      .commit();
    await box.prek('install');
    expect((await box.sh('git commit --allow-empty -m x')).all).toContain('commit-msg shim is not installed');
    await box.prek('install --scope global -t commit-msg');
    expect((await box.sh('git commit --allow-empty -m x')).all).toMatch(/^a\.+Passed\nm\.+Passed\n\[main/);
  });

  withGit("the hooks of the user's config fire neither in the store nor in a copy", async () => {
    const box = provideAs(new Sandbox(), 'git', git);
    const repo = upstream([{ entry: 'true', language: 'system' }]);
    box
      .config([from(repo)])
      .commit()
      .write({ 'a.txt': 'a\n' })
      .commit()
      .commit();
    box.git('config', '--global', 'hook.my.own.command', 'echo fired in $PWD >>$OUT/log; false');
    for (const event of ['post-checkout', 'reference-transaction', 'post-index-change', 'pre-commit'])
      box.git('config', '--global', '--add', 'hook.my.own.event', event);
    repo.write({ 'draft.txt': '' }).stage();
    for (const args of ['run --from-ref HEAD~2 --to-ref HEAD~1', 'update', `try-repo ${repo.root} -a`])
      await box.prek(args);
    expect(box.takeLog().filter((line) => !line.endsWith(box.root))).toEqual([]);
  });

  withGit('an entry starts prek with --hook-command', async () => {
    const box = standIn(withHooks(git), 'launch', `shift; exec ${process.execPath} ${PREK} "$@"`);
    await box.prek(['install', '--scope', 'worktree', '--hook-command', "launch '$x; y'"]);
    expect(await commit(box)).toBe('launch $x; y hook-impl --hook-type=pre-commit --ab');
  });
});

test('a git without config hooks refuses the scopes that need them, and writes nothing', async () => {
  const box = withHooks();
  const old = `case $* in 'hook list'*) echo "error: unknown subcommand" >&2; exit 129 ;; esac`;
  standIn(box, 'git', `${old}\nPATH=${process.env.PATH} exec git "$@"`);
  for (const scope of ['worktree', 'global'])
    expect((await box.prek(`install --scope ${scope}`, 2)).all).toContain('git 2.54');
  expect(box.read('.git/config') + box.read('../home/.gitconfig')).not.toMatch(/prek|worktreeConfig/i);
});

test('flags that contradict the scope are refused', async () => {
  const box = withHooks();
  for (const flags of ['--scope local', '--scope global --git-dir .git', '--scope worktree --take-over'])
    expect((await box.prek(`install ${flags}`, 2)).all).toContain('--scope');
});

test('an entry that covers more is not replaced from a nested project', async () => {
  const box = withHooks()
    .config([logs('c')], { folder: 'api' })
    .commit();
  addEntry(box, '--local', PLAIN_CALL);
  expect((await box.prek('install', 0, { cwd: 'api' })).all).toContain('left as it is');
  expect(box.git('config', `${ENTRY}.command`)).toBe(PLAIN_CALL);
  expect(box.exists('.git/hooks/pre-commit')).toBe(false);
});

test('in a linked work tree, uninstall names the others that it takes the shim from', async () => {
  const box = withLinked();
  await box.prek('install', 0, LINKED);
  expect(await commit(box)).toBe('ab');
  expect((await box.prek('uninstall -q', 0, LINKED)).stderr).toContain(`takes \`pre-commit\` from \`${box.root}\` too`);
  expect(await commit(box)).toBe('');
  await box.prek('install');
  expect((await box.prek('uninstall --scope repo', 0, LINKED)).stderr).toBe('');
  expect(await commit(box)).toBe('');
});

test.runIf(has('script')).each([
  ['\r', 1, 'ab'],
  ['\x04', 1, 'ab'],
  ['y\r', 0, ''],
])('at a terminal it asks first: %j', async (keys, exitCode, hooks) => {
  const box = withLinked();
  await box.prek('install');
  const terminal = atTerminal(box, 'cd ../linked && node "$PREK" uninstall');
  await terminal.shows('[y/N]');
  terminal.type(keys);
  expect(await terminal.exitCode()).toBe(exitCode);
  expect(await commit(box)).toBe(hooks);
});

test('a shim starts prek with --hook-command, as words and not as a script, until the next install', async () => {
  const box = standIn(withHooks(), 'launch', `shift; exec ${process.execPath} ${PREK} "$@"`);
  await box.prek(['install', '--hook-command', `launch "$(touch pwned) it's"`]);
  expect(await commit(box)).toMatch(/^launch \$\(touch pwned\) it's hook-impl .* --ab$/);
  expect(box.exists('pwned')).toBe(false);
  expect(await commit(box, { env: { PREK: '0' } })).toBe('');
  expect((await box.prek('doctor')).all).not.toContain('warning');

  await box.prek(['install', '--hook-command', 'no-such-launcher prek']);
  expect((await box.prek('doctor', 1)).all).toContain('`no-such-launcher`, which is not found');
  expect((await box.sh('git commit --allow-empty -m x')).exitCode).toBe(1);
  for (const command of ['', "a 'b", 'A=1 prek']) await box.prek(['install', `--hook-command=${command}`], 2);
  await box.prek('install');
  expect(await commit(box)).toBe('ab');
});
