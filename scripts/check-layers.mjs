// Fails if a folder of src/ imports from one that is listed after it, which is how a cycle between folders would begin.
import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';

const LAYERS =
  'support syntax files process git findings builtins tools config ecosystems store languages view workspace inputs tsc plan pool cache run update adopt doctor watch report api cli index.ts'.split(
    ' ',
  );

const files = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'));
const faults = files
  .map((name) => name.replaceAll(sep, '/'))
  .flatMap((file) => {
    const [layer] = file.split('/');
    if (!LAYERS.includes(layer)) return [`src/${file}: add \`${layer}\` to the layers in scripts/check-layers.mjs`];
    return [...readFileSync(`src/${file}`, 'utf8').matchAll(/(?:from |import\()'(\.[^']*\.ts)'/g)]
      .map(([, path]) => posix.join(posix.dirname(file), path))
      .filter((target) => LAYERS.indexOf(target.split('/')[0]) > LAYERS.indexOf(layer))
      .map((target) => `src/${file} must not import src/${target}, which is in a later layer`);
  });
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
