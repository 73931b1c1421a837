import iconv from 'iconv-lite';
import * as z from 'zod';
import { UsageError } from '../common/errors.js';
import { MAX_ITEMSET_BUDGET } from '../mining/budget.js';
import { settingKey } from '../sources/columns.js';
import { FEEDS } from '../sources/feeds/index.js';
import { STATUS_MEANINGS } from '../sources/values/statuses.js';
import { POLICY_NAMES } from './policies.js';

const keepOrExclude = z.enum(['keep', 'exclude']).optional();
const keepExcludeOrFill = z.enum(['keep', 'exclude', 'fill']).optional();
const fourDecimals = (value: number): boolean => Number(value.toFixed(4)) === value;
const A_SHARE = 'a share of at most 1: for 10%, write 0.1';

const COLUMN_KEYS = FEEDS.flatMap((feed) => Object.keys(feed.fields).map((field) => settingKey(feed, field)));

const WORD_FIELDS = [
  ...new Set(
    FEEDS.flatMap(({ fields }) =>
      Object.keys(fields).filter(
        (field) => /text|label|code/.test(fields[field]?.kind ?? '') || field === 'sku' || field === 'customer_id',
      ),
    ),
  ),
];

function isTimeZone(timeZone: string): boolean {
  try {
    return /^[A-Z]/.test(new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone);
  } catch {
    return false;
  }
}

/** The settings that can be given for all files, or under `sources` for some. */
const fileSettings = {
  dateOrder: z.enum(['dmy', 'mdy']).optional().describe('Day or month first, for a file whose own dates do not tell.'),
  decimalMark: z.enum(['.', ',']).optional().describe('The decimal mark, for a file whose own numbers do not tell.'),
  discountAs: z.enum(['amount', 'percent', 'fraction']).optional().describe('What a discount with no percent sign is.'),
  timeZone: z
    .string()
    .refine(isTimeZone, 'expected the name of a time zone, such as "Europe/Paris"')
    .optional()
    .describe(
      'Converts times that have an offset, and seconds since 1970. By default a time keeps the clock that it shows.',
    ),
  store: z.string().trim().min(1).optional().describe('The store of rows that name none.'),
  wholeOrders: z
    .boolean()
    .optional()
    .describe(
      'Whether each export holds all the lines of every order that it names, so that a later export replaces the order.',
    ),
  orderNumbers: z
    .enum(['unique', 'reused'])
    .optional()
    .describe(
      "Whether order numbers start again, as on a till. If so, the day is part of an order's identity. By default the files decide.",
    ),
};

const columnsSchema = z.partialRecord(z.enum(COLUMN_KEYS), z.union([z.string(), z.array(z.string()), z.null()]));

const currencySchema = z.string().regex(/^[A-Z]{3}$/, 'expected three capital letters, such as "GBP"');

const sourceSchema = z
  .strictObject({
    name: z
      .string()
      .min(1)
      .optional()
      .describe("A pattern for the file's name, in which * stands for any text and ? for one character."),
    header: z.array(z.string()).min(1).optional().describe('Headers that the file has, among others.'),
    columns: columnsSchema.optional(),
    currency: currencySchema.optional(),
    ...fileSettings,
  })
  .refine(
    ({ name, header }) => name !== undefined || header !== undefined,
    'expected a "name" or a "header" to match files by',
  );

export const settingsSchema = z.strictObject({
  policy: z.enum(POLICY_NAMES).default('standard').describe('The named set of cleaning rules.'),
  cleaning: z
    .strictObject({
      duplicate: keepOrExclude.describe('A row equal to an earlier one in its file.'),
      zeroQuantity: keepOrExclude.describe('A quantity of 0.'),
      negativePrice: keepOrExclude.describe('A price below 0.'),
      freeItem: keepOrExclude.describe('A price of 0.'),
      noCustomer: keepExcludeOrFill.describe('A row with no customer id.'),
      noDescription: keepExcludeOrFill.describe('A row with no description.'),
    })
    .default({})
    .describe('Single rules that differ from the policy.'),
  ...fileSettings,
  encoding: z
    .string()
    .refine(
      (name) => iconv.encodingExists(name) && !/^(utf-?(7|16|32)|ucs|base64|hex)/i.test(name),
      'expected a code page, such as "windows-1250" or "shift_jis"',
    )
    .default('windows-1252')
    .describe('The code page of new files that are not Unicode.'),
  delimiter: z
    .string()
    .regex(/^[\t !#-/:-@[-^`{-~]$/, 'expected one punctuation mark')
    .optional()
    .describe('A delimiter to try before comma, semicolon, tab and pipe.'),
  columns: columnsSchema
    .default({})
    .describe('For a field, its header, or several to try in turn, or null to leave it unmapped.'),
  sources: z
    .array(sourceSchema)
    .default([])
    .describe(
      'Settings for some files only, matched by name or by header. The first entry that matches a file applies.',
    ),
  statuses: z
    .record(z.string(), z.enum([...STATUS_MEANINGS, 'refunded']))
    .default({})
    .describe(
      'What a word in a status or type column means, whatever its case: {"Shelf 9": "cancelled"}. refunded is the same as returned.',
    ),
  nonRevenueSkus: z
    .array(z.string().trim().min(1))
    .default([])
    .describe('Gift cards, deposits and the like. Their lines are set aside, and are no revenue.'),
  valueMaps: z
    .partialRecord(z.enum(WORD_FIELDS), z.record(z.string(), z.string()))
    .default({})
    .describe(
      'For a field of any feed, values to replace, whatever their case: {"category_code": {"GROCERY": "GRCY"}}.',
    ),
  keepPersonal: z
    .array(z.string())
    .default([])
    .describe('Headers of personal columns that new files are to keep in bronze.'),
  pseudonymize: z.boolean().default(false).describe('Replaces every customer id with its keyed HMAC before bronze.'),
  maxUnreadable: z
    .number()
    .min(0)
    .max(1, `expected ${A_SHARE}`)
    .default(0.5)
    .describe('A file with a greater share of unreadable rows is refused whole.'),
  currency: currencySchema.default('XXX').describe('The currency of rows that name none.'),
  costRatio: z
    .number()
    .min(0)
    .max(1, `expected ${A_SHARE}`)
    .refine(fourDecimals, 'expected at most four decimals')
    .default(0.8)
    .describe('Cost as a share of revenue, for lines with neither profit nor cost.'),
  regions: z
    .record(z.string(), z.union([z.string(), z.record(z.string(), z.string())]))
    .default({})
    .describe('By country, its region, or a region for each state: {"France": "Europe", "India": {"MH": "West"}}.'),
  reportingCurrency: currencySchema.optional().describe('The currency that a file of exchange rates converts to.'),
  nonProductSkus: z
    .array(z.string().trim().min(1))
    .default([])
    .describe('Postage, fees and the like. They count as revenue, but not in product rankings or baskets.'),
  highValue: z
    .number()
    .min(0)
    .lt(1e14)
    .refine(fourDecimals, 'expected at most four decimals')
    .default(1000)
    .describe('The revenue over which an order or a line is in the high-value views.'),
  minSupport: z
    .union([z.number().gt(0).max(1, `expected ${A_SHARE}`), z.literal('auto')], `expected "auto", or ${A_SHARE}`)
    .default('auto')
    .describe(
      'The least share of the baskets that an itemset is in. auto is 0.01, or lower where that gives few significant rules.',
    ),
  minConfidence: z
    .number()
    .min(0)
    .max(1, `expected ${A_SHARE}`)
    .default(0.1)
    .describe('The least confidence of a rule.'),
  minBaskets: z.int().min(1).default(5).describe('The least number of baskets that an itemset is in.'),
  maxLength: z.int().min(1).optional().describe('The most products in an itemset. No limit by default.'),
  itemsetBudget: z
    .int()
    .min(1)
    .max(MAX_ITEMSET_BUDGET)
    .default(250_000)
    .describe('The most itemsets to list. Past it, only the lengths that fit are mined.'),
  serviceLevel: z
    .number()
    .min(0.5)
    .max(0.999)
    .default(0.95)
    .describe('For `gold_reorders`, the share of lead times in which a product is not to run out.'),
  leadDays: z
    .int()
    .min(1)
    .max(365)
    .default(14)
    .describe('The days from ordering to delivery, where the stock feed gives none.'),
  retentionDays: z.number().min(0).default(30).describe('How long `maintain` keeps the snapshots of earlier runs.'),
  chunkMiB: z.number().gt(0).max(256).default(16).describe('The size of the pieces into which a file is cut.'),
  silverBatchRows: z
    .int()
    .min(1)
    .default(2_500_000)
    .describe(
      'The rows that one step of silver holds. Smaller months are built together, and a larger one is split by order.',
    ),
  athenaAboveRows: z
    .int()
    .min(0)
    .default(20_000_000)
    .describe('On AWS, Athena computes gold and the baskets in a run that would otherwise read more rows than this.'),
  memoryMiB: z
    .int()
    .min(256)
    .optional()
    .describe(
      "What DuckDB may hold on a laptop before it spills to disk. It also caps a step of silver at 1,024 rows a MiB. Half the machine's memory by default.",
    ),
});

/** The config file, in which every key is optional. */
export type Config = z.input<typeof settingsSchema>;

/** A checked config with its defaults filled in. */
export type Settings = z.output<typeof settingsSchema>;

/** @param origin Where the config came from, for the error. */
export function parseSettings(config: unknown, origin = 'the config'): Settings {
  const result = settingsSchema.safeParse(config);
  if (result.success) return result.data;
  const faults = result.error.issues.map((issue) => {
    const where = issue.path.join('.');
    if (issue.code === 'unrecognized_keys') {
      const known =
        {
          columns: COLUMN_KEYS,
          valueMaps: WORD_FIELDS,
          sources: Object.keys(sourceSchema.shape),
          cleaning: Object.keys(settingsSchema.shape.cleaning.unwrap().shape),
        }[String(issue.path.findLast((key) => typeof key === 'string'))] ?? Object.keys(settingsSchema.shape);
      const keys = issue.keys.map((key) => JSON.stringify(where ? `${where}.${key}` : key));
      return `${keys.join(', ')}: no such setting. Use ${known.join(', ')}.`;
    }
    const value = issue.path.reduce<unknown>((parent, key) => (parent as Record<PropertyKey, unknown>)[key], config);
    return `${where || 'the whole'} is ${JSON.stringify(value)}: ${issue.message.replace(/^[^:]*: (?=expected)/, '')}.`;
  });
  throw new UsageError('invalid_setting', `Fix ${origin}:\n${faults.map((fault) => `  ${fault}`).join('\n')}`);
}
