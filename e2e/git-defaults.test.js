// Hook repositories under the defaults that are planned for Git 3.
import { describe, expect, test } from 'vitest';
import { CONFIG, Sandbox } from './helpers/sandbox.js';
import { from, MANIFEST } from './helpers/upstream.js';

const script = (word) => `#!/bin/sh\necho ${word} $(cat "\${0%/*}/sub/word") >>$OUT/log\n`;

async function repository(hash) {
  const box = new Sandbox();
  await box.sh(`rm -rf .git; git init -q --object-format=${hash}`);
  return box;
}

/** Has the tags v1.0 and v1.1, and a submodule that is pinned behind its tip. */
async function hooks(hash) {
  const [repo, sub] = [await repository(hash), await repository(hash)];
  sub.write({ word: 'pinned' }).commit();
  repo.git('submodule', 'add', '-q', `file://${sub.root}`, 'sub');
  sub.write({ word: 'tip' }).commit();
  repo.write({ [MANIFEST]: '- {id: h, name: h, entry: h.sh, language: script, always_run: true}\n' });
  for (const tag of ['v1.0', 'v1.1']) {
    repo.write({ 'h.sh': script(tag) }, 0o755).commit();
    repo.git('tag', tag);
  }
  return repo;
}

describe.for([
  ['sha1', 'sha256'],
  ['sha256', 'sha1'],
  ['sha256', 'sha256'],
])('a %s hook repository, where the default is %s and bare repositories are explicit', ([theirs, ours]) => {
  async function user() {
    const box = await repository(ours);
    box.env.GIT_DEFAULT_HASH = ours;
    box.git('config', '--global', 'safe.bareRepository', 'explicit');
    return box;
  }

  test('runs by tag, by short id and by full id', async () => {
    const [repo, box] = [await hooks(theirs), await user()];
    const id = repo.git('rev-parse', 'v1.0');
    box.config(['v1.1', id.slice(0, 12), id].map((rev) => from(repo, undefined, rev))).commit();
    expect((await box.prek('run -a')).stderr).toBe('');
    expect(box.takeLog()).toEqual(['v1.1 pinned', 'v1.0 pinned', 'v1.0 pinned']);
    expect((await box.config([from(repo, undefined, 'v1.2')]).prek('run -a', 2)).stderr).toContain('`v1.1`, `v1.0`');
  });

  test('is updated, frozen and thawed', async () => {
    const [repo, box] = [await hooks(theirs), await user()];
    repo.git('config', 'uploadpack.allowFilter', 'true');
    box.write({ [CONFIG]: `repos:\n- repo: file://${repo.root}\n  rev: v1.0\n  hooks: [{id: h}]\n` });
    await box.prek('update --freeze');
    expect(box.read(CONFIG)).toContain(`${repo.git('rev-parse', 'v1.1')}  # frozen: v1.1`);
    expect((await box.prek('update --no-freeze')).stderr).toBe('');
    expect(box.read(CONFIG)).toContain('rev: v1.1\n');
  });

  test('is tried with its uncommitted work, and as a bare repository', async () => {
    const [repo, box] = [await hooks(theirs), await user()];
    repo.write({ 'h.sh': script('draft') }).git('clone', '-q', '--bare', '.', '../bare.git');
    expect(await box.commit().sees(['try-repo', repo.root, '-a'])).toEqual(['draft pinned']);
    expect(await box.sees(['try-repo', repo.path('../bare.git'), '-a'])).toEqual(['v1.1 pinned']);
  });
});
