// Draws docs/run.svg from a real commit in a repository of 30 projects. Needs a build, and util-linux's `script`.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execaSync } from 'execa';

const COMMAND = 'git commit -m "Add invoices"';
const COLUMNS = 80;
const CELL = { width: 8.4, height: 19 };
const MARGIN = 18;
const COLORS = {
  back: '#0d1117',
  text: '#e6edf3',
  dim: '#8b949e',
  31: '#ff7b72',
  32: '#3fb950',
  33: '#d29922',
  36: '#56d4dd',
};
const SWITCHES = {
  0: { bold: false, dim: false, inverse: false, color: undefined },
  1: { bold: true },
  2: { dim: true },
  7: { inverse: true },
  22: { bold: false, dim: false },
  27: { inverse: false },
  39: { color: undefined },
};
const CONFIG = `orphan = true
[[repos]]
repo = "builtin"
hooks = [{ id = "trailing-whitespace" }, { id = "check-json" }, { id = "check-yaml" }]
`;

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'prek-picture-'));
try {
  writeFileSync(inProject('docs/run.svg'), svgOf(`\x1b[2m$\x1b[22m \x1b[1m${COMMAND}\x1b[22m\n${record()}`));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

function record() {
  const cwd = join(scratch, 'shop');
  const write = (path, text) => {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  };
  // CI turns the spinner off.
  const env = { PATH: `${scratch}:${process.env.PATH}`, HOME: scratch, TERM: 'xterm', CI: '1' };
  const sh = (script) => execaSync('sh', ['-ec', script], { cwd, env, extendEnv: false }).stdout;
  symlinkSync(inProject('dist/prek.js'), join(scratch, 'prek'));
  const libraries = Array.from({ length: 26 }, (_, i) => `libs/lib${i}`);
  for (const project of ['.', 'apps/web', 'services/api', 'services/billing', ...libraries])
    write(`${project}/prek.toml`, CONFIG);
  sh('git init -q; git config user.name Test; git config user.email test@example.com');
  sh('git add -A; git commit -qm Start; prek install');

  write('apps/web/src/invoice.ts', 'export const currency = "EUR"; \n');
  write('services/api/routes.yaml', 'invoices: /v1/invoices\n');
  write('services/billing/rates.json', '{\n  "vat": 0.2,\n}\n');
  return sh(`git add -A; script -qc 'stty cols ${COLUMNS}; ${COMMAND}' /dev/null`).replaceAll('\r', '');
}

function svgOf(screen) {
  const lines = screen.trimEnd().split('\n');
  const [width, height] = [COLUMNS * CELL.width + 2 * MARGIN, lines.length * CELL.height + 2 * MARGIN];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img"
  font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">
<title>A commit in a repository of 30 projects, stopped by two hooks</title>
<rect width="${width}" height="${height}" rx="8" fill="${COLORS.back}"/>
${lines.map(shapesOf).filter(Boolean).join('\n')}
</svg>
`;
}

/** Each run of words is placed and stretched by itself, so that columns line up in any font. */
function shapesOf(line, row) {
  const look = {};
  const top = MARGIN + row * CELL.height;
  let column = 0;
  let shapes = '';
  for (const [token, code] of line.matchAll(/\x1b\[(\d+)m| +|[^\x1b ]+(?: [^\x1b ]+)*/g)) {
    if (code) {
      Object.assign(look, SWITCHES[code] ?? { color: COLORS[code] });
      continue;
    }
    const [x, length] = [MARGIN + column * CELL.width, token.length * CELL.width].map((value) => value.toFixed(1));
    column += token.length;
    if (token.startsWith(' ')) continue;
    const color = look.color ?? (look.dim ? COLORS.dim : COLORS.text);
    if (look.inverse)
      shapes += `<rect x="${x}" y="${top + 1}" width="${length}" height="${CELL.height - 2}" fill="${color}"/>`;
    const paint = `fill="${look.inverse ? COLORS.back : color}"${look.bold ? ' font-weight="bold"' : ''}`;
    const text = token.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
    shapes += `<text x="${x}" y="${top + 14}" textLength="${length}" ${paint}>${text}</text>`;
  }
  return shapes;
}
