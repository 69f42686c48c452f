import { Command } from 'clipanion';
import { expect, test } from 'vitest';
import { CATALOG } from '../../src/cli/catalog.ts';
import { fillByClipanion } from '../../src/cli/clipanion-parser.ts';
import { fillDirectly } from '../../src/cli/direct-parser.ts';
import { parserFor } from '../../src/cli/parser.ts';
import { seeded, times } from '../helpers/random.js';

const VALUES = ['a', '', '-', '--', '-h', '--x=y', 'a b', 'two\nlines', 'a\0b', 'run'];

test.for(CATALOG.commands.map((command) => [command.paths[0].join(' '), command]))(
  "`prek %s` is filled in directly just as by clipanion's Cli",
  ([name, command]) => {
    const random = seeded(name);
    const { flags, specs, wordCount } = parserFor(command);
    const drawOption = () => {
      const { names, arity, allowBinding } = random.pick(flags);
      const flag = random.pick(names);
      if (arity > 0 || (allowBinding && random.below(2))) return { name: flag, value: random.pick(VALUES) };
      return { name: flag, value: !/^--(?!no-)/.test(flag) || random.below(3) > 0 };
    };
    const optionsOf = (filled) => specs.map(([key]) => [key, filled[key]]);
    for (let round = 0; round < 8; round++) {
      const count = Math.min(wordCount.least + random.below(3), wordCount.most);
      const given = {
        options: random.many(8, drawOption),
        words: times(count, () => random.pick(VALUES.slice(0, -2))),
      };
      const direct = optionsOf(fillDirectly(new command(), specs, given));
      expect(direct, JSON.stringify(given)).toEqual(optionsOf(fillByClipanion(command, flags, given)));
      expect(direct.some(([, value]) => value?.[Command.isOption])).toBe(false);
    }
  },
);
