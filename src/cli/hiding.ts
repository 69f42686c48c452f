import type { HideableStatus } from '../config/names.ts';
import { userSettingsFile } from '../config/user-file.ts';
import type { Hiding } from '../report/layout.ts';
import { bytesOrNothing } from '../support/disk.ts';
import type { Warn } from '../support/errors.ts';

/** The flag comes before a project's `hide_status`, and that before the user's. */
export async function hidingOf(flag: HideableStatus[] | undefined, warn: Warn): Promise<Hiding> {
  if (flag) return () => flag;
  // Loading the schema would cost every commit of those who keep only the settings of `update` there.
  const mayHide = bytesOrNothing(userSettingsFile())?.toString('latin1').replaceAll('\0', '').includes('hide_status');
  const user = mayHide ? await (await import('../config/load.ts')).loadUserSettings(warn) : {};
  return ({ config }) => config.hide_status ?? user.hide_status ?? [];
}
