import { optionValues } from './ecosystem.ts';

const REGISTRY = '(?:@[^:]+:)?registry|userconfig|globalconfig|cafile|(?:https-)?proxy';
const AGE = 'before|min-release-age(?:-exclude)?';
const OPTION = new RegExp(`^--(?:${REGISTRY}|${AGE})(?==|$)`);

/** The options among a hook's dependencies that bear on which releases npm finds and takes. */
export function npmOptions(dependencies: string[]): string[] {
  const names = new Set(dependencies.flatMap((item) => OPTION.exec(item)?.[0] ?? []));
  return [...names].flatMap((name) => optionValues(dependencies, name).map((value) => `${name}=${value}`));
}
