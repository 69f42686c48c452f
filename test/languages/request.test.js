import { expect, test } from 'vitest';
import { parseRequest } from '../../src/languages/kit/request.ts';

const VERSIONS = ['3.8.0', '3.11.7', '3.12.1', '4.0.0'];

test.each([
  ['python', VERSIONS],
  ['python3', ['3.8.0', '3.11.7', '3.12.1']],
  ['3.11', ['3.11.7']],
  ['=3.12.1', ['3.12.1']],
  ['^3.11', ['3.11.7', '3.12.1']],
  ['>=3.9, <3.12', ['3.11.7']],
  ['~=3.11', ['3.11.7', '3.12.1']],
  ['~=3.11.2', ['3.11.7']],
  ['>= 3.8.0rc1, != 3.11.*, ==3.*', ['3.8.0', '3.12.1']],
])('%s', (text, allowed) => {
  expect(VERSIONS.filter(parseRequest(text, '/', { prefix: /^python/ }).allows)).toEqual(allowed);
});

test.each(['three', '3.11,', '>='])('%s is no request', (text) => {
  expect(parseRequest(text, '/', {})).toBeUndefined();
});
