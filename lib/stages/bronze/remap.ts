import { isDeepStrictEqual } from 'node:util';
import { RefusedFile, UserError } from '../../common/errors.js';
import type { Notice } from '../../common/notice.js';
import type { Settings } from '../../config/schema.js';
import { settingsFor } from '../../config/sources.js';
import type { Lake } from '../../lake/ports.js';
import { isInLake, type Ledger, type LedgerFile } from '../../ledger/ledger.js';
import { identityOf } from '../../ledger/settle-conventions.js';
import { readLedger } from '../../ledger/store.js';
import { type Confirmation, confirmMappings, recordRemapping } from '../../ledger/transitions/remap.js';
import type { HandMapping } from '../../sources/columns.js';
import { CONVENTION_NAMES, CONVENTIONS, type Convention, type Decisions } from '../../sources/conventions.js';
import { handMappingFor } from '../../sources/layout-match.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { type Mapping, mapColumns } from '../../sources/mapping.js';
import type { Sample } from '../../sources/sample.js';
import { whyUnfit } from './fitness.js';
import { comparePrecedents, contextFrom, precedentFile } from './precedents.js';
import { bronzeSample, rewriteBronze } from './read-back.js';
import { syncBronze } from './sync.js';

/**
 * Maps files again from bronze alone: those whose `columns` setting has changed, and new files that came together with a
 * larger one of the same header and were read differently. A changed mapping marks all of silver to be built again.
 *
 * @param options With `all`, every file is mapped again under the current rules, and none is held back by that.
 * @returns What the user should know.
 * @throws UserError where a changed setting would make a file unreadable.
 */
export async function remapFiles(
  lake: Lake,
  settings: Settings,
  options: { readonly all?: boolean } = {},
): Promise<Notice[]> {
  const ledger = await readLedger(lake.store);
  const files = ledger.files.filter(isInLake).sort(comparePrecedents);
  const isSettingChanged = (file: LedgerFile): boolean =>
    !isSameFor(file, file.mappedBy, settingsFor(settings, identityOf(file)).columns);
  const due = files.filter((file) => options.all || isSettingChanged(file) || differsFromPrecedent(file, files));
  // A file is no precedent while its own mapping is in question.
  const settled = files.filter((file) => !due.includes(file));
  const notes: Notice[] = [];
  const confirmed: Confirmation[] = [];
  for (const file of due) {
    const own = settingsFor(settings, identityOf(file));
    const isByUser = !options.all && isSettingChanged(file);
    const outcome = await remapFile(lake, { file, settings: own, settled, isByUser });
    if ('kept' in outcome) {
      if (isByUser && outcome.isUnreadable) {
        throw new UserError(
          'unusable_setting',
          `Under the "columns" setting, ${file.upload.name} could not be loaded: ${outcome.kept}`,
        );
      }
      if (options.all || (isByUser && isNewSetting(ledger, file, own))) {
        notes.push({ code: 'mapping_kept', message: `${file.upload.name} keeps its columns: ${outcome.kept}` });
      }
      continue;
    }
    const { columns, reasons } = outcome;
    settled.push({ ...file, columns, reasons, mappedBy: own.columns });
    if (isDeepStrictEqual(columns, file.columns)) {
      confirmed.push({ id: file.id, mappedBy: own.columns, reasons, notices: outcome.notices });
    } else if (isByUser || file.loadedBy !== undefined) {
      const message = 'its columns are mapped anew, so silver and gold are rebuilt from bronze.';
      notes.push({ code: 'mapping_changed', file: file.upload.name, message });
      notes.push(...outcome.notices.map((notice) => ({ ...notice, file: file.upload.name })));
    }
  }
  if (confirmed.length > 0) await confirmMappings(lake.store, confirmed);
  return notes;
}

function isSameFor({ columns: { names } }: LedgerFile, a: HandMapping, b: HandMapping): boolean {
  return isDeepStrictEqual(a, b) || isDeepStrictEqual(handMappingFor(names, a), handMappingFor(names, b));
}

/** A note on a setting that cannot be applied is given once, in the run that brings the setting. */
function isNewSetting({ settings: before }: Ledger, file: LedgerFile, own: Settings): boolean {
  return !before || !isSameFor(file, settingsFor(before, identityOf(file)).columns, own.columns);
}

/** Files that are inspected at the same time cannot follow each other, so they are compared before their first refresh. */
function differsFromPrecedent(file: LedgerFile, files: readonly LedgerFile[]): boolean {
  const { columns, mappedBy, status, loadedBy } = file;
  if (status !== 'waiting' || loadedBy !== undefined || layoutNamed(columns.layout).isComplete) return false;
  const precedent = precedentFile(files, columns.names, mappedBy)?.columns ?? columns;
  return !isDeepStrictEqual({ ...precedent, names: [] }, { ...columns, names: [] });
}

interface Request {
  readonly file: LedgerFile;
  /** Those that apply to the file. */
  readonly settings: Settings;
  /** The files that it may follow. */
  readonly settled: readonly LedgerFile[];
  /** Whether a changed setting is the cause. Only then may the file come to wait for a convention. */
  readonly isByUser: boolean;
}

/** Why a file keeps the mapping that it has. */
interface Kept {
  readonly kept: string;
  readonly isUnreadable?: boolean;
}

async function remapFile(lake: Lake, request: Request): Promise<Mapping | Kept> {
  const { file, settings, isByUser } = request;
  const mapping = newMapping(request, await bronzeSample(lake, file));
  if ('kept' in mapping || isDeepStrictEqual(mapping.columns, file.columns)) return mapping;

  const { columns, reasons, notices } = mapping;
  const written = await rewriteBronze(lake, file, columns, settings.statuses);
  const remapped = { ...file, ...written, columns };
  const decisions = keptDecisions(file, remapped);
  const unfit = whyUnfit(file, settings) ? undefined : whyUnfit(remapped, settings);
  const [doubt] = CONVENTION_NAMES.filter((name) => file.decisions[name] && !decisions[name] && !settings[name])
    .map((name) => CONVENTIONS[name].assess(remapped))
    .filter(({ value }) => !value);
  if (unfit || (doubt && !isByUser)) {
    await lake.store.delete(written.staged.map(({ key }) => key));
    const kept = unfit?.reason ?? `under the new mapping ${doubt?.why}. Retract the file and load it again.`;
    return { kept, isUnreadable: unfit !== undefined };
  }
  await recordRemapping(
    lake.store,
    file.id,
    { ...written, columns, mappedBy: settings.columns, reasons, decisions },
    notices,
  );
  await syncBronze(lake);
  return mapping;
}

function newMapping(request: Request, sample: Sample): Mapping | Kept {
  const { file, settings, settled } = request;
  const { names, layout, fields } = file.columns;
  let mapping: Mapping;
  try {
    const context = contextFrom(settled, names, settings.columns);
    mapping = mapColumns({ name: file.upload.name, header: names, sample, ...context, hasOrders: true }, settings);
  } catch (error) {
    if (!(error instanceof RefusedFile)) throw error;
    return { kept: error.reason, isUnreadable: error.code === 'impossible_mapping' };
  }
  const { feed } = layoutNamed(mapping.columns.layout);
  if (feed !== layoutNamed(layout).feed) {
    return { kept: `it would now be read as a file of ${feed.name}. If that is right, retract it and load it again.` };
  }
  if ('ordered_at' in fields && !('ordered_at' in mapping.columns.fields)) {
    return { kept: 'the new mapping would leave it without dates.' };
  }
  return withoutLostColumns(mapping, request, sample);
}

/** Bronze has no withheld columns, and holds the customer's column hashed, so those cannot get other fields. */
function withoutLostColumns(mapping: Mapping, { file, settings }: Request, sample: Sample): Mapping | Kept {
  const before = file.columns.fields.customer_id;
  const isLost = (field: string, position: number): boolean => {
    if (file.withheld.includes(position)) return true;
    if (field !== 'customer_id' || position === before) return false;
    return settings.pseudonymize || sample.some((row) => row[position]?.includes('[e-mail]'));
  };
  const entries = Object.entries(mapping.columns.fields);
  const lost = entries.filter(([field, position]) => isLost(field, position)).map(([field]) => field);
  const hand = handMappingFor(file.columns.names, settings.columns);
  if (
    lost.some((field) => field in hand) ||
    (settings.pseudonymize && hand.customer_id === null && before !== undefined)
  ) {
    return {
      kept: 'the new mapping needs personal data that bronze does not hold. Retract the file and load it again.',
    };
  }
  const fields = Object.fromEntries(entries.filter(([field]) => !lost.includes(field)));
  const wasByHand = 'customer_id' in handMappingFor(file.columns.names, file.mappedBy);
  const keepsCustomer =
    before !== undefined && !('customer_id' in hand) && (!wasByHand || lost.includes('customer_id'));
  return {
    ...mapping,
    columns: { ...mapping.columns, fields: keepsCustomer ? { ...fields, customer_id: before } : fields },
  };
}

/** The fields on whose columns each convention was decided. */
const DECIDED_ON: Readonly<Record<Convention, readonly string[]>> = {
  dateOrder: ['ordered_at'],
  decimalMark: [],
  discountAs: ['discount', 'discount_rate'],
};

/** A decision stands unless the file's cells now decide. One from a setting also stands against a mere hint. */
function keptDecisions(before: LedgerFile, after: LedgerFile): Decisions {
  const kept = CONVENTION_NAMES.filter((name) => {
    const from = before.decisions[name]?.from;
    const { value, isHint } = CONVENTIONS[name].assess(after);
    if (from === 'setting') return !value || isHint;
    const isSameColumn = DECIDED_ON[name].every(
      (field) => before.columns.fields[field] === after.columns.fields[field],
    );
    return from !== undefined && from !== 'no need' && !value && isSameColumn;
  });
  return Object.fromEntries(kept.map((name) => [name, before.decisions[name]]));
}
