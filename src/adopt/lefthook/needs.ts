// The jobs that need the terminal or git's input.
import { hasInput } from '../../config/names.ts';
import type { ImportedHook } from '../importer.ts';
import { booleanOf } from './config.ts';
import { type Context, Untranslatable } from './context.ts';
import type { FileSource } from './file-source.ts';
import type { ScopedJob } from './jobs.ts';

type Invocation = Omit<ImportedHook['settings'], 'id'>;

export function withNeeds(context: Context, scoped: ScopedJob, source: FileSource, invocation: Invocation): Invocation {
  const { job, stage, path } = scoped;
  const isInteractive = job.interactive && !booleanOf(context.rawAt(['no_tty']));
  if (!(job.use_stdin && hasInput(stage))) {
    if (isInteractive && source.kind === 'listing')
      throw new Untranslatable('it is `interactive`, and its list of files would take the place of the terminal');
    return isInteractive ? { ...invocation, interactive: true } : invocation;
  }
  if (isInteractive) throw new Untranslatable('it has both `interactive` and `use_stdin`, and a hook has one input');
  if (source.kind === 'listing' || (source.kind === 'stage' && source.isPassed))
    throw new Untranslatable("it has `use_stdin`, and a hook gets either git's input or files");
  if (invocation.files || invocation.exclude || job.file_types)
    context.note([...path, 'use_stdin'], "a hook that gets git's input runs whatever the files", true);
  // Git's arguments go to the shell, and not to the end of the command.
  return { entry: invocation.entry, shell: 'sh', stdin: true };
}
