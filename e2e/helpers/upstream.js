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
