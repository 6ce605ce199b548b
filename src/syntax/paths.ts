// Where the names in a patch lead. A path is from the patch's own folder, and `file` is the path of the text that has the name.

/** The patch's own names are paths as they stand. Those in another file are from that file's folder. */
export function pathFrom(file: string | undefined, name: string): string {
  if (file === undefined || name.startsWith('/')) return name;
  const steps = file.split('/').slice(0, -1);
  for (const step of name.split(/[/\\]/)) {
    if (step === '..' && (steps.at(-1) ?? step) !== step) steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

export const isSourceName = (name: string): boolean => /\.xy$/i.test(name);

/** The file that `use` or `patch` reads. A name with no .xy is a folder, laid out as a bundle is. */
export const sourcePath = (file: string | undefined, name: string): string =>
  pathFrom(file ?? '', isSourceName(name) ? name : `${name}/patch.xy`);

/** What people call the file at a path: a folder's patch goes by the folder's name. */
export const titleOfPath = (path: string): string => path.replace(/\/patch\.xy$/, '');
