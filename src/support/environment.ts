/** Whether the first of these variables that is set holds anything but a spelling of "no". */
export function isSwitchedOn(...names: string[]): boolean {
  const value = names.map((name) => process.env[name]).find((candidate) => candidate !== undefined);
  return value !== undefined && !/^(|0|false|f|no|n|off)$/i.test(value);
}

export const IS_WINDOWS = process.platform === 'win32';
