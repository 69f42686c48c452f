import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isolatedDeclarationSync } from 'rolldown/experimental';

/** Writes the declarations of `file`, and of every file that they refer to, from `source` to `target`. */
export function writeDeclarations(source, target, file, written = new Set()) {
  if (written.has(file)) return;
  written.add(file);
  const { code, errors } = isolatedDeclarationSync(file, readFileSync(join(source, file), 'utf8'), {
    stripInternal: true,
  });
  if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`);
  const text = code.replace(/from "(\.[^"]*)\.ts"/g, (_, path) => {
    writeDeclarations(source, target, join(dirname(file), `${path}.ts`), written);
    return `from "${path}.js"`;
  });
  mkdirSync(dirname(join(target, file)), { recursive: true });
  writeFileSync(join(target, file.replace(/\.ts$/, '.d.ts')), text);
}
