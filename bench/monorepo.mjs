// Generates a monorepo of clean files. The same arguments always give the same bytes.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

const FILES_PER_FOLDER = 25;

const lines = (count, line) => `${Array.from({ length: count }, (_, i) => line(i)).join('\n')}\n`;
const python = (size) => lines(size, (i) => `def price_${i}(amount):\n    return amount * ${i} + fee(amount)`);
const typescript = (size) => lines(size, (i) => `export const limit${i} = (n: number): number => n % ${i + 2};`);
const KINDS = [
  ['py', python],
  ['ts', typescript],
  ['md', (size) => lines(size, (i) => `Step ${i} explains how an order becomes an invoice.`)],
  ['py', python],
  ['json', (size) => `{\n${lines(size, (i) => `  "key${i}": [${i}, "value", true],`)}  "last": null\n}\n`],
  ['ts', typescript],
  ['yaml', (size) => lines(size >> 1, (i) => `service${i}:\n  port: ${8000 + i}\n  tags: [web, api]`)],
  ['toml', (size) => lines(size >> 1, (i) => `[table${i}]\nname = "item ${i}"`)],
];

export function git(folder, ...args) {
  const settings = ['user.name=bench', 'user.email=bench@example.com', 'gc.auto=0'].flatMap((pair) => ['-c', pair]);
  return execFileSync('git', [...settings, ...args], { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 });
}

export function writeIn(root, path, text) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
  return path;
}

export function commitAll(root) {
  git(root, 'init', '-q');
  git(root, 'add', '-A');
  git(root, 'commit', '-qnm', 'generated');
}

/** Git rereads files that are as new as its index, which a real work tree's seldom are. */
export async function settle(...roots) {
  await delay(2100);
  for (const root of roots) git(root, 'status', '--short');
}

/** `configs` maps each project's folder to its `repos`. Returns the Python files. */
export function generate(root, fileCount, configs) {
  const write = (path, text) => writeIn(root, path, text);
  const projects = Object.keys(configs);
  for (const project of projects)
    write(join(project, '.pre-commit-config.yaml'), `${JSON.stringify({ repos: configs[project] }, null, 2)}\n`);
  const paths = Array.from({ length: fileCount }, (_, i) => {
    const place = Math.floor(i / projects.length);
    const [extension, content] = KINDS[place % KINDS.length];
    const folder = join(projects[i % projects.length], `part${Math.floor(place / FILES_PER_FOLDER)}`);
    const comment = { ts: '//', json: '' }[extension] ?? '#';
    const text = content(10 + ((i * 7919) % 90));
    return write(join(folder, `file${i}.${extension}`), comment ? `${comment} ${i}\n${text}` : text);
  });
  commitAll(root);
  return paths.filter((path) => path.endsWith('.py'));
}
