// Bundles the command into dist/, split so that each command loads only what it uses.
// The output is CommonJS, which Node 20 starts faster than ES modules.
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const dist = join(root, 'dist');
const piscina = dirname(createRequire(import.meta.url).resolve('piscina'));

rmSync(dist, { recursive: true, force: true });
const { output } = await build({
  cwd: root,
  platform: 'node',
  input: {
    prek: 'src/cli/main.ts',
    'in-process': 'src/run/in-process/pass.ts',
    // piscina starts its threads from a file of this name beside its own code.
    worker: join(piscina, 'worker.js'),
  },
  external: ['@napi-rs/nice'],
  resolve: { alias: { piscina: join(piscina, 'main.js') } },
  transform: { target: 'node20' },
  output: {
    dir: dist,
    format: 'cjs',
    dynamicImportInCjs: false,
    chunkFileNames: '[name]-[hash].js',
    minify: { compress: true, mangle: false, codegen: { removeWhitespace: false } },
    comments: false,
    postBanner: (chunk) => (chunk.name === 'prek' ? '#!/usr/bin/env node' : ''),
  },
});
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
