import { expect, test } from 'vitest';
import { hostPath } from '../../src/languages/kit/containers.ts';

const mounts = [
  { Source: '/host/work', Destination: '/work' },
  { Source: '/volume', Destination: '/work/app' },
];

test.each([
  ['/work', '/host/work'],
  ['/work/lib', '/host/work/lib'],
  ['/work/app/src', '/volume/src'],
  ['/workshop', '/workshop'],
])('%s in a container is %s on its host', (path, expected) => {
  expect(hostPath(path, mounts)).toBe(expected);
});
