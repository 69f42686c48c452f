// Unless a row says otherwise, the verdicts are those of pre-commit-hooks 6.0.0.
import { describe, expect, test } from 'vitest';
import { inspector, utf8 } from '../helpers/inspect.js';
import { askPython, hasPython } from '../helpers/python.js';
import { seeded, times } from '../helpers/random.js';

const STRICT = ['--disallow-unknown-tags'];
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le').toString('latin1');
const yamlBomb = `a0: &a0 [x]\n${times(40, (i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]\n`).join('')}`;
const xmlBomb = `<!DOCTYPE a [<!ENTITY e0 "x">${times(40, (i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`).join('')}]><a>&e40;</a>`;

test.each([
  ['check-yaml', [], ''],
  ['check-yaml', [], 'k:\n  a: "x\n  y"\n  b: [\n  1, -,\n]\n'],
  ['check-yaml', [], '200: a\n"200": b\n[1]: c\n'],
  ['check-yaml', [], 'a: &a {x: 1}\nb:\n  <<: *a\n  x: 2\nc: &c [*c]\n'],
  ['check-yaml', [], 'a: |\n  x\n  \ty\nb:\tc\n'],
  ['check-yaml', [], 'a: !Ref b\n'],
  ['check-yaml', [], 'a: {b: 1, ?\n  }\nc: {? # none\n  : 2}\nd: [? : 3]\n'],
  ['check-yaml', [], '%YAML 1.1\n \t# note\n%TAG !e! tag:e,2000:\n\t\n---\na: 1\n'],
  ['check-yaml', STRICT, '\xef\xbb\xbfa: !!binary aGk=\nb: !!set {x}\nc: 2024-02-29\n'],
  ['check-yaml', ['--multi'], 'a: 1\n---\na: 1\n'],
  ['check-yaml', [...STRICT, '--unsafe'], 'a: !x {{ b }}\na: 1\n---\n'],
  ['check-json', [], '\xef\xbb\xbf[NaN, -Infinity, 1e999, "\\ud800"]'],
  ['check-json', [], utf16('{"é": 1}')],
  ['check-jsonc', [], '// c\n{"a": /* d */ "//"}'],
  ['check-jsonc', ['--allow-trailing-commas'], '[1,]'],
  ['check-json5', [], "// c\n{a: +1, 'b': {a: .5,},}"],
  ['check-toml', [], 'a = {\n  b = 9223372036854775807, # TOML 1.1\n}\n2020-02-30 = "2020-02-30"\n'],
  ['check-xml', [], '<!DOCTYPE a [<!ENTITY e "v"><!ELEMENT a (b|c)*>]><a x:y="1">&e;&amp;</a>'],
  ['check-xml', [], '<!DOCTYPE a SYSTEM "a.dtd"><a>&nbsp;</a>'],
  ['check-xml', [], '<?xml version="1.0" encoding="ISO-8859-1"?><a>\xe9</a>'],
  ['check-xml', [], utf16('<?xml version="1.0" encoding="UTF-16"?><a/>')],
])('%s %j passes %j', async (id, args, bytes) => {
  expect((await inspector(id, args))(bytes).message).toBeUndefined();
});

test.each([
  ['check-yaml', [], 'a: 1\nb: 2\na: 3\n', /duplicate key `a` at line 3 column 1/],
  ['check-yaml', [], '1: a\n0x1: b\n', /duplicate key/],
  ['check-yaml', [], 'a: [\nb\n]\nc: {{ d }}\n', /cannot be a key.* line 4 column 5/],
  ['check-yaml', [], 'a: 1\n---\nb: 2\n', /single document/],
  ['check-yaml', [], 'a: 1\n\t\nb: 2\n', /tab.* line 2 column 1/],
  ['check-yaml', [], '%YAML 1.1\n\n\t\n---\n', /tab.* line 3 column 1/],
  ['check-yaml', [], 'a: {? : 1}\nb: {c: 1, # ?\n  : 2}\n', /before its `:`.* line 3 column 3/],
  ['check-yaml', [], '{? : 1, ? : 2}', /duplicate key/],
  ['check-yaml', [], 'a: *b\n', /undefined alias/],
  ['check-yaml', [], 'a: =\n', /quotes/],
  ['check-yaml', [], 'a: [::1]\n', /quotes/],
  ['check-yaml', [], 'a: 2023-02-29\n', /not a valid timestamp/],
  ['check-yaml', [], 'a: b\nc: caf\xe9\n', /UTF-8 at line 2 column 7/],
  ['check-yaml', [], 'a: \f\n', /control/],
  ['check-yaml', STRICT, 'a: !Ref b\n', /unknown tag/],
  ['check-yaml', [], yamlBomb, /aliases expand/],
  ['check-yaml', [], '['.repeat(100_000), /levels deep/],
  ['check-json', [], '{\n "a": 1}}', /line 2 column 9/],
  ['check-json', [], '{"a": 1, "\\u0061": 2}', /duplicate key/],
  ['check-json', [], '', /expected a value/],
  ['check-json', [], '['.repeat(100_000), /levels deep/],
  ['check-json', [], `${'['.repeat(1001)}${']'.repeat(1001)}`, /levels deep/],
  ['check-json', [], `[${'1'.repeat(4301)}]`, /too many digits/],
  ['check-jsonc', [], '[1,]', /trailing comma at line 1 column 3/],
  ['check-jsonc', [], '[NaN]', /expected a value/],
  ['check-json5', [], "{a: 1,\n'a': 2}", /duplicate key `a` at line 2 column 1/],
  ['check-json5', [], '{a: 1}\n]', /line 2 column 1/],
  ['check-toml', [], 'a = 1\na = 2\n', /line 2 column 1/],
  ['check-toml', [], 'a = 2100-02-29\n', /no such day/],
  ['check-toml', [], '\xef\xbb\xbfa = 1\n', /byte-order mark/],
  ['check-toml', [], `a = ${'['.repeat(100_000)}`, /levels deep/],
  ['check-xml', [], '<a>\n<b></a>', /line 2/],
  ['check-xml', [], '', /root element/],
  ['check-xml', [], '<a>&nbsp;</a>', /undefined entity/],
  ['check-xml', [], '<!DOCTYPE a [<!ELEMNT a ANY>]><a/>', /document type/],
  ['check-xml', [], xmlBomb, /expands/],
  ['pretty-format-json', [], '[1]', /not pretty-formatted[\s\S]*\n-\[1\]\n[\s\S]*\n\+ {2}1\n/],
])('failure %#: %s', async (id, args, bytes, message) => {
  expect((await inspector(id, args))(bytes).message).toMatch(message);
});

describe.skipIf(!hasPython)("agrees with Python's json", () => {
  const random = seeded('json');
  const originals = [
    '{"b": [1, 2.50, -0.0, 1e-7, 1E22, 123456789012345678901234567890], "10": NaN, "2": "é\\u00e9\x7f\\/", "a": {}}',
    '[0.0001, 0.00001, 1e400, 5e-324, 9999999999999999.0, -Infinity, null, {"～": 1, "\\ud835\\udc00": 2}]',
  ];
  const texts = times(3000, () => random.mutate(random.pick(originals), ['', ...',"\\09e.-\t\f}] a']));

  test('on verdicts and on the pretty form', async () => {
    const answers = askPython(
      `def answer(text):
    try: return json.dumps(json.loads(text), indent=2, sort_keys=True) + '\\n'
    except ValueError: return None`,
      texts,
    );
    const [check, format] = [
      await inspector('check-json'),
      await inspector('pretty-format-json', ['--autofix'], { standsIn: true }),
    ];
    for (const [i, text] of texts.entries()) {
      if (/duplicate key/.test(check(utf8(text)).message)) continue;
      expect(check(utf8(text)).failed, text).toBe(answers[i] === null);
      expect(format(utf8(text)).after, text).toBe(answers[i] ?? utf8(text));
    }
    expect(answers.filter(Boolean).length).toBeGreaterThan(300);
  });
});

test.each([
  ['check-yaml', 'a: &x {k: "v\n w"}\nb:\n  - [1, *x]\n  - ? c\n    : |\n      t\n'],
  ['check-json5', '{a: [1, \'x\'], /* c */ "b": {}}'],
  ['check-toml', '[t]\na = [1, "x"]\nb = { c = 2020-01-31 }\n'],
  ['check-xml', '<!DOCTYPE a [<!ENTITY e "v">]><a b="&e;"><!-- c --><d/></a>'],
])('%s gives a line and column for any damage that it refuses', async (id, original) => {
  const random = seeded(id);
  const inspect = await inspector(id);
  const messages = times(
    1500,
    () => inspect(random.mutate(original, ['', ...'\n\t :=-[]{}<>"\'#&*!?|,\\\xff'])).message,
  ).filter(Boolean);
  expect(messages.length).toBeGreaterThan(300);
  for (const message of messages) expect(message).toMatch(/^f: Failed to .* at line [1-9]\d* column [1-9]\d*\)$/s);
});
