// Generates a JavaScript monorepo that Prettier, ESLint and tsc accept.
import { basename } from 'node:path';
import { writeIn } from './monorepo.mjs';

const MODULES_PER_PACKAGE = 30;
const FIXTURES_PER_PACKAGE = 595;
const FUNCTIONS_PER_MODULE = 12;
const NAMES = ['accounts', 'billing', 'cart', 'catalog', 'mail', 'orders', 'shipping', 'stock'];

export const PACKAGES = NAMES.map((name) => `packages/${name}`);

/** Each tool's arguments, and a line that only this tool rejects. */
export const TOOLS = {
  prettier: { args: '--check', fault: 'export const   spaced = 1;\n' },
  eslint: { args: '--max-warnings=0', fault: 'export var old = 1;\n' },
  tsc: { args: '--noEmit', fault: 'export const wrong = Math.abs("one");\n' },
};

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const modulePath = (folder, index) => `${folder}/src/rule${index}.js`;

const priceFunction = (index, step) => `
/**
 * @param {{ price: number, count: number }[]} items
 * @returns {number}
 */
export function total${step}(items) {
  const bulk = items.filter(({ count }) => count > ${step});
  return bulk.reduce((sum, { price }) => sum + round(price), ${index});
}
`;

function moduleText(folder, index) {
  const functions = Array.from({ length: FUNCTIONS_PER_MODULE }, (_, step) => priceFunction(index, step));
  return `// Rule ${index} of ${folder}.\nimport { round } from "./money.js";\n${functions.join('')}`;
}

/** Six modules in two packages, each with content that no other `revision` has. */
export function edits(revision) {
  return ['packages/cart', 'packages/orders'].flatMap((folder) =>
    [3, 14, 25].map((index) => ({
      path: modulePath(folder, index),
      text: `${moduleText(folder, index)}\nexport const revision = "${revision}";\n`,
    })),
  );
}

export function generatePackages(root, folders = PACKAGES) {
  const write = (path, text) => writeIn(root, path, text);
  const rules = { 'no-var': 'error', 'prefer-const': 'error', 'no-undef': 'error', 'no-shadow': 'error' };
  const compilerOptions = {
    checkJs: true,
    strict: true,
    module: 'nodenext',
    lib: ['es2022'],
    types: [],
    skipLibCheck: true,
  };
  write('.gitignore', '/node_modules\n');
  write('package.json', json({ name: 'shop', private: true, workspaces: ['packages/*'] }));
  write('eslint.config.mjs', `export default ${json([{ rules }])}`);
  for (const folder of folders) {
    write(`${folder}/package.json`, json({ name: `@shop/${basename(folder)}`, version: '1.0.0', type: 'module' }));
    write(`${folder}/tsconfig.json`, json({ compilerOptions, include: ['src'] }));
    write(`${folder}/src/money.js`, 'export const round = Math.round;\n');
    for (let n = 1; n < MODULES_PER_PACKAGE; n++) write(modulePath(folder, n), moduleText(folder, n));
    // No tool reads these, but git and the runners have to get past them.
    for (let n = 0; n < FIXTURES_PER_PACKAGE; n++) write(`${folder}/fixtures/${n >> 5}/${n}.csv`, `${folder},${n}\n`);
  }
}
