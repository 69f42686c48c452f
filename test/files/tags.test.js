import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { identify } from '../../src/files/file.ts';
import { temporaryFolder } from '../helpers/folder.js';

// Each row is what prek 0.5.3 answers.
test.each([
  ['a.PY', 'x', 0o644, 'python text'],
  ['.py', 'x', 0o644, 'text'],
  ['Dockerfile.dev', 'x', 0o644, 'dockerfile text'],
  ['makefile.png', 'x', 0o644, 'binary image png'],
  ['pyproject.toml', 'x', 0o644, 'pyproject text toml'],
  ['a.plist', '\0', 0o644, 'binary plist'],
  ['data', 'a\x7f', 0o644, 'binary'],
  ['late-zero', `${'a'.repeat(1030)}\0`, 0o644, 'text'],
  ['not-executable', '#!/bin/bash\n', 0o644, 'text'],
  ['tool.txt', '#!/bin/bash\n', 0o755, 'bash plain-text shell text'],
  ['tool', '#!/usr/bin/env -S python3.11 -u\n', 0o755, 'python python3 text'],
  ['tool', '#!/usr/bin/env nix-shell\n#! nix-shell -i ruby -p x\n', 0o755, 'ruby text'],
  ['tool', '#!/bin/sh\r\n', 0o755, 'sh shell text'],
  ['tool', '#!/bin/sh é\n', 0o755, 'text'],
])('case %#: %s', (name, content, mode, tags) => {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content, { mode });
  const expected = [...tags.split(' '), 'file', mode === 0o755 ? 'executable' : 'non-executable'];
  expect([...identify(path)]).toEqual(expected.sort());
});
