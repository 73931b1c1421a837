const SYSTEM_NAMES = new Set(['__macosx', 'thumbs.db', 'desktop.ini']);

/**
 * Whether a path is a folder, a hidden file, a lock file or an operating system's metadata. Every segment of the path
 * is checked, so pass the path relative to the folder or zip that is being read.
 */
export function isClutter(path: string): boolean {
  const segments = path.split(/[/\\]/).filter((segment) => segment !== '.' && segment !== '..');
  // Excel's lock files start with `~$`, and LibreOffice's with `.~lock`.
  return (
    !segments.at(-1) || segments.some((segment) => /^(\.|~\$)/.test(segment) || SYSTEM_NAMES.has(segment.toLowerCase()))
  );
}
