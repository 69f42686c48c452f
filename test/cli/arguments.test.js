import { expect, test } from 'vitest';
import { normalizeArguments } from '../../src/cli/arguments.ts';

const grammar = {
  paths: [['run'], ['util', 'identify']],
  takesValue: (flag) => ['-C', '--skip', '--files'].includes(flag),
};

test.each([
  ['-C run run a', 'run', '-C=run a'],
  ['-avCdir lint run', '', '-a -v -C=dir lint run'],
  ['util -q identify util', 'util identify', '-q util'],
  ['run --files a b -v c', 'run', '--files=a\0b -v c'],
  ['run --files --skip=a=b', 'run', '--skip=a=b'],
  ['run --skip -v', 'run', '--skip -v'],
  ['run --is-squash-merge 0 lint', 'run', '--is-squash-merge=0 lint'],
  ['run --is-squash-merge lint', 'run', '--is-squash-merge lint'],
  ['-- run -av', '', '-- run -av'],
])('%s', (line, path, rest) => {
  const invocation = normalizeArguments(line.split(' '), grammar);
  expect([invocation.path.join(' '), invocation.rest.join(' ')]).toEqual([path, rest]);
});
