import { parseSettings, type Settings } from '../config/schema.js';

/** The settings that a call can give beside the config. */
export interface Overrides
  extends Partial<
    Pick<Settings, 'policy' | 'dateOrder' | 'decimalMark' | 'discountAs' | 'minSupport' | 'minConfidence'>
  > {
  readonly chunkMib?: number;
}

/**
 * Flags override the config file. With no config file they override what the lake last ran with, so that a daily run
 * never undoes a policy that was chosen once. Settings that concern only one call's files, or one machine, are
 * not carried over.
 */
export function resolveSettings(flags: Overrides, config: Settings | undefined, last: Settings | undefined): Settings {
  const { policy, dateOrder, decimalMark, discountAs, minSupport, minConfidence, chunkMib: chunkMiB } = flags;
  const given = Object.entries({
    policy,
    dateOrder,
    decimalMark,
    discountAs,
    minSupport,
    minConfidence,
    chunkMiB,
  }).filter(([, value]) => value !== undefined);
  const carried = {
    ...last,
    ...(policy && { cleaning: undefined }),
    dateOrder: undefined,
    decimalMark: undefined,
    discountAs: undefined,
    chunkMiB: undefined,
    memoryMiB: undefined,
  };
  return parseSettings({ ...(config ?? carried), ...Object.fromEntries(given) }, 'the flags');
}
