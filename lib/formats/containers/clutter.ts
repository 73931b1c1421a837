const SYSTEM_NAMES = new Set(['__macosx', 'thumbs.db', 'desktop.ini']);

/**
 * Whether a path is a folder, or something that a desktop leaves beside people's files. Every step of the path counts,
 * so give it relative to the folder or zip that is being read.
 */
export function isClutter(path: string): boolean {
  const steps = path.split(/[/\\]/).filter((step) => step !== '.' && step !== '..');
  // Excel's lock files start with `~$`, and LibreOffice's with `.~lock`.
  return !steps.at(-1) || steps.some((step) => /^(\.|~\$)/.test(step) || SYSTEM_NAMES.has(step.toLowerCase()));
}
