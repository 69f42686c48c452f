/** The text of each version in a folder of ours, by its path, as someone would find them by hand. */
export function versionsIn(box, folder) {
  const lines = box.read(`${folder}/PATHS`).matchAll(/^(\S+) (.+)$/gm);
  return Object.fromEntries([...lines].map(([, name, path]) => [path, box.read(`${folder}/${name}`)]));
}

/** Those in the folder that a message names. */
export function versionsNamedBy(box, output) {
  return versionsIn(box, /(?:stay|kept) in `(.*?)`/.exec(output)[1]);
}
