// Bundles the command and the library into dist/, split so that each command loads only what it uses.
// The output is CommonJS, which Node 20 starts faster than ES modules.
import { createHash } from 'node:crypto';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { writeDeclarations } from './declarations.mjs';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const dist = join(root, 'dist');
const [piscina, clipanion] = ['piscina', 'clipanion'].map((name) =>
  dirname(createRequire(import.meta.url).resolve(name)),
);

const shared = {
  cwd: root,
  platform: 'node',
  transform: { target: 'node20', define: { __BUILD_ID__: JSON.stringify(buildId()) } },
};
const format = {
  dir: dist,
  format: 'cjs',
  dynamicImportInCjs: false,
  // Short text that is all ASCII loads fastest. Functions keep their names, for the stack traces of `-vv`.
  minify: { compress: true, mangle: { keepNames: true }, codegen: { asciiOnly: true } },
  comments: false,
};

// Each file costs a run half a millisecond to load, so what every run needs comes in a few.
const groups = [
  // Whatever loads before git has started makes it start later.
  { name: 'prefetch', test: /cli[\\/]start\.ts$/, priority: 4 },
  { name: 'builtins', test: /pool[\\/]pass\.ts$/, priority: 3 },
  { name: 'program', test: /cli[\\/]program\.ts$/, priority: 2 },
  { name: 'run', test: /src[\\/]run[\\/]run\.ts$/, priority: 1 },
];

rmSync(dist, { recursive: true, force: true });
// Built apart, so that it shares no chunk with what is loaded through the code cache.
await build({
  ...shared,
  input: { prek: 'src/cli/main.ts' },
  output: { ...format, postBanner: '#!/usr/bin/env node' },
});
const { output } = await build({
  ...shared,
  input: {
    start: 'src/cli/start.ts',
    index: 'src/index.ts',
    'in-process': 'src/pool/pass.ts',
    'watch-round': 'src/watch/round-main.ts',
    // piscina starts its threads from a file of this name beside its own code.
    worker: join(piscina, 'worker.js'),
  },
  external: ['@napi-rs/nice'],
  resolve: {
    alias: {
      piscina: join(piscina, 'main.js'),
      // From its ES modules, only the parts in use are bundled.
      'clipanion/lib/core.js': join(clipanion, '../core.mjs'),
      clipanion: join(clipanion, 'index.mjs'),
    },
  },
  output: { ...format, chunkFileNames: '[name]-[hash].js', codeSplitting: { groups } },
});
writeDeclarations(join(root, 'src'), join(dist, 'types'), 'index.ts');
copyFileSync(join(root, 'src/run/external/bridge.py'), join(dist, 'bridge.py'));
// Alone in its folder, which goes on PYTHONPATH.
mkdirSync(join(dist, 'python'), { recursive: true });
copyFileSync(join(root, 'src/view/copy/sitecustomize.py'), join(dist, 'python/sitecustomize.py'));
chmodSync(join(dist, 'prek.js'), 0o755);
writeFileSync(join(dist, 'package.json'), '{ "type": "commonjs" }\n');
writeFileSync(join(dist, 'LICENSES.txt'), bundledLicenses(output));

function bundledLicenses(chunks) {
  const folders = chunks
    .flatMap((chunk) => chunk.moduleIds ?? [])
    .flatMap((id) => /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? [])
    .filter((folder) => existsSync(join(folder, 'package.json')));
  return [...new Set(folders)]
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
      return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : ''}\n`;
    })
    .join('\n---\n\n');
}

function buildId() {
  const hash = createHash('sha256');
  const sources = readdirSync(join(root, 'src'), { recursive: true }).filter((name) => /\.(ts|json)$/.test(name));
  for (const name of [...sources.sort().map((source) => join('src', source)), 'package.json', 'scripts/build.mjs'])
    hash.update(readFileSync(join(root, name)));
  if (existsSync(join(root, 'package-lock.json'))) hash.update(readFileSync(join(root, 'package-lock.json')));
  return hash.digest('hex').slice(0, 16);
}
