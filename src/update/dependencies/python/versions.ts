// Python's versions and specifiers, after PEP 440.

import { compareLists } from '../../versions.ts';

const VERSION = new RegExp(
  [
    String.raw`^v?(?:(?<epoch>\d+)!)?(?<release>\d+(?:\.\d+)*)`,
    String.raw`(?:[-_.]?(?<phase>alpha|a|beta|b|preview|pre|c|rc)[-_.]?(?<pre>\d*))?`,
    String.raw`(?:-(?<barePost>\d+)|[-_.]?(?:post|rev|r)[-_.]?(?<post>\d*))?`,
    String.raw`(?:[-_.]?dev[-_.]?(?<dev>\d*))?`,
    String.raw`(?:\+[a-z\d]+(?:[-_.][a-z\d]+)*)?$`,
  ].join(''),
);
const PHASES: Record<string, number> = { alpha: -3, a: -3, beta: -2, b: -2, preview: -1, pre: -1, c: -1, rc: -1 };
const BEFORE_ALPHA = -4;

interface Version {
  epoch: number;
  release: number[];
  /** The phase, which is negative before the release, and the numbers of the pre-, post- and development release. */
  suffix: [number, number, number, number];
}

export function isVersion(text: string): boolean {
  return VERSION.test(text.toLowerCase());
}

/** A local label, such as `+cpu`, does not count. */
export function compareVersions(first: string, second: string): number {
  const [a, b] = [parse(first), parse(second)];
  return a.epoch - b.epoch || compareLists(a.release, b.release) || compareLists(a.suffix, b.suffix);
}

export function isPreRelease(version: string): boolean {
  const [phase, , , dev] = parse(version).suffix;
  return phase < 0 || dev !== Infinity;
}

/** For a final version, as an interpreter has. A clause that cannot be read rules nothing out, as for pip. */
export function satisfies(version: string, specifiers: string): boolean {
  return specifiers.split(',').every((clause) => {
    const [, operator, bound = '', wildcard] = /^\s*([<>]=?|[=!~]=)\s*(\S+?)(\.\*)?\s*$/.exec(clause) ?? [];
    if (!isVersion(bound)) return true;
    const order = compareVersions(version, bound);
    const { release } = parse(bound);
    const startsWith = (prefix: number[]): boolean =>
      compareLists(parse(version).release.slice(0, prefix.length), prefix) === 0;
    if (operator === '~=') return order >= 0 && startsWith(release.slice(0, -1));
    if (operator === '==' || operator === '!=')
      return (wildcard ? startsWith(release) : order === 0) === (operator === '==');
    return order === 0 ? operator?.endsWith('=') : order < 0 === operator?.startsWith('<');
  });
}

function parse(text: string): Version {
  const {
    epoch = 0,
    release = '',
    phase,
    pre = 0,
    barePost,
    post = barePost,
    dev,
  } = VERSION.exec(text.toLowerCase())?.groups ?? {};
  const finalPhase = dev !== undefined && post === undefined ? BEFORE_ALPHA : 0;
  return {
    epoch: Number(epoch),
    release: release.split('.').map(Number),
    suffix: [PHASES[phase ?? ''] ?? finalPhase, Number(pre), Number(post ?? -1), Number(dev ?? Infinity)],
  };
}
