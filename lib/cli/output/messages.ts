import { noticeText } from '../../common/notice.js';
import { counted } from '../../common/text.js';
import type { Message } from '../../tables/ops/file-messages.js';
import { tell } from './progress.js';

const FILES_PER_CODE = 3;

/**
 * Shortens a list for a person to read. A folder of daily exports gives the same note or warning for every file, so
 * where more than four files have one code, only the first three are shown. Errors are always shown.
 */
export function abridged(messages: readonly Message[]): Message[] {
  const isAboutFile = ({ level, file }: Message): boolean => level !== 'error' && file !== undefined;
  const filesByCode = new Map<string, Set<string | undefined>>();
  for (const { code, file } of messages.filter(isAboutFile))
    filesByCode.set(code, (filesByCode.get(code) ?? new Set()).add(file));

  const summarized = new Set<string>();
  return messages.flatMap((message) => {
    const { level, code, file } = message;
    const files = [...(filesByCode.get(code) ?? [])];
    if (!isAboutFile(message) || files.length <= FILES_PER_CODE + 1 || files.indexOf(file) < FILES_PER_CODE)
      return message;
    if (summarized.has(code)) return [];
    summarized.add(code);
    const others = counted(files.length - FILES_PER_CODE, 'more file');
    return {
      level,
      code,
      message: `${others} have a ${level} of this kind (${code}). ops_files and --json have them all.`,
    };
  });
}

/** Prints messages to stderr: the notes, then the warnings, then the errors. */
export function tellAll(messages: readonly Message[]): void {
  for (const level of ['note', 'warning', 'error'] as const) {
    for (const message of abridged(messages.filter((other) => other.level === level))) tell(level, noticeText(message));
  }
}

/** For a command whose JSON is an array, which has no place for messages. Under --json each line ends with its code. */
export function tellWithCodes(messages: readonly Message[], asJson: boolean | undefined): void {
  if (!asJson) tellAll(messages);
  else for (const message of messages) tell(message.level, `${noticeText(message)} [${message.code}]`);
}
