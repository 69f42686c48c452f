import { type Adapter, flagValues, hasFlag, type Request } from './adapter.ts';
import { unseenByCargo } from './cargo-freshness.ts';
import { cargoRuns, EVERY_MEMBER } from './cargo-workspace.ts';

export const clippy: Adapter = async (request) => {
  const { tool, isFixing, command } = request;
  // Cargo lints again when these flags differ, and nothing reads that `cfg`.
  const lintFlags = [...(hasOwnLevel(request) ? [] : ['-D', 'warnings']), `--cfg=prek_${await unseenByCargo(request)}`];
  // `--fix` exits with 0 whatever it leaves.
  const forms = isFixing && tool.fix ? [tool.fix, tool.check] : [tool.check];
  return (await cargoRuns(request)).flatMap(({ directory, flags }) =>
    forms.map((form) => {
      const { argv, files } = command({ form: withoutSelection(form), flags });
      return { argv: [...argv, ...(argv.includes('--') ? [] : ['--']), ...lintFlags], files, directory };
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

function hasOwnLevel({ args }: Request): boolean {
  return args.some(({ words: [word = ''] }) => /^(-[ADFW]|--\w+=)?warnings$/.test(word));
}
