import { parseSettings, type Settings } from '../config/schema.js';

/** Settings that an earlier release stored lack the keys that were added since. Those keys get their defaults. */
export function withDefaults(stored: Partial<Settings>): Settings {
  return { ...parseSettings({}), ...stored };
}
