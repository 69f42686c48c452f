import { spawnSync } from 'node:child_process';
import { Sandbox } from './sandbox.js';

export const MANIFEST = '.pre-commit-hooks.yaml';

/** A hook repository, tagged v1.0. Files whose text starts with `#!` are executable. */
export function upstream(hooks, files = {}) {
  const repo = new Sandbox().write({
    [MANIFEST]: JSON.stringify(hooks.map((hook) => ({ id: 'h', name: hook.id ?? 'h', ...hook }))),
  });
  for (const [name, text] of Object.entries(files)) repo.write({ [name]: text }, text.startsWith('#!') ? 0o755 : 0o644);
  repo.commit().git('tag', 'v1.0');
  return repo;
}

export function from(repo, hooks = [{ id: 'h' }], rev = 'v1.0') {
  return { repo: repo.root ?? repo, rev, hooks };
}

/** In CI the answer is always yes, so that a missing toolchain fails the test instead of skipping it. */
export function has(...programs) {
  return (
    process.env.CI === 'true' ||
    programs.every((program) => spawnSync('sh', ['-c', `command -v ${program}`]).status === 0)
  );
}

/** A program on the sandbox's PATH that logs its arguments, and then runs `script`. */
export function standIn(box, name, script = '') {
  box.write({ [`../bin/${name}`]: `#!/bin/sh\necho "${name} $*" >>$OUT/log\n${script}\n` }, 0o755);
  if (!box.env.PATH.startsWith(`${box.out}/bin`)) box.env.PATH = `${box.out}/bin:${box.env.PATH}`;
  return box;
}

/** What lets npm reach its registry from a sandbox, whose home is its own. */
export function registryAccess() {
  const kept = Object.entries(process.env).filter(([name]) =>
    /^(NODE_EXTRA_CA_CERTS|npm_config_(registry|cache)|(https?|no)_proxy)$/i.test(name),
  );
  return {
    npm_config_userconfig: `${process.env.HOME}/.npmrc`,
    npm_config_cache: `${process.env.HOME}/.npm`,
    ...Object.fromEntries(kept),
  };
}
