import { type Adapter, flagValues, hasFlag, type Request } from './adapter.ts';
import { unseenByCargo } from './cargo-freshness.ts';
import { cargoRuns, EVERY_MEMBER } from './cargo-workspace.ts';

export const clippy: Adapter = async (request) => {
  const { tool, isFixing, listsAll, command } = request;
  const own = ownLevelOf(request);
  // A crate that fails on a lint would keep those that depend on it from being checked.
  const failsByFindings = listsAll && (own === undefined || own === 'deny');
  const level = failsByFindings ? ['--cap-lints=warn'] : own ? [] : ['-D', 'warnings'];
  // Cargo lints again when these flags differ, and nothing reads that `cfg`.
  const lintFlags = [...level, `--cfg=prek_${await unseenByCargo(request)}`];
  // `--fix` exits with 0 whatever it leaves.
  const forms = isFixing && tool.fix ? [tool.fix, tool.check] : [tool.check];
  return (await cargoRuns(request)).flatMap(({ directory, flags }) =>
    forms.map((form) => {
      const { argv, ...rest } = command({ form: withoutSelection(form), flags });
      const end = argv.includes('--') ? [] : ['--'];
      return { ...rest, argv: [...argv, ...end, ...lintFlags], directory, failsByFindings };
    }),
  );
};

/**
 * It takes no flags for the compiler, but Cargo checks a member again when its profile differs. The number of codegen
 * units has no effect on a check, and leaves the dependencies shared with the user's own builds.
 */
export const cargoCheck: Adapter = async (request) => {
  const units = 1 + Number.parseInt((await unseenByCargo(request)).slice(0, 7), 16);
  const [profile = hasFlag(request, '--release') ? 'release' : 'dev'] = flagValues(request, '--profile');
  const commands = (await cargoRuns(request)).map(async ({ directory, flags, members }) => {
    const names = (await members()).map(({ name }) => name);
    const settings = names.map((name) => `--config=profile.${profile}.package.'${name}'.codegen-units=${units}`);
    return {
      ...request.command({ form: withoutSelection(request.tool.check), flags: [...flags, ...settings] }),
      directory,
    };
  });
  return Promise.all(commands);
};

function withoutSelection(form: string[]): string[] {
  return form.filter((word) => word !== EVERY_MEMBER);
}

/** What the hook's `args` make of a warning. */
function ownLevelOf({ args }: Request): 'deny' | 'other' | undefined {
  const words = args.flatMap((argument) => argument.words).join(' ');
  const flag = [...words.matchAll(/(-[ADFW]|--\w+)[ =]?warnings(?!\S)/g)].at(-1)?.[1];
  return flag === undefined ? undefined : /^(-[DF]|--deny|--forbid)$/.test(flag) ? 'deny' : 'other';
}
