import { literal } from '../../lake/sql.js';

/**
 * What a word in a status or type column makes of its row. `returned` is a sale that came back later, and `refund` is a
 * row that itself takes money back.
 */
export const STATUS_MEANINGS = ['sale', 'cancelled', 'returned', 'refund', 'not_a_sale'] as const;

export type StatusMeaning = (typeof STATUS_MEANINGS)[number];

/** The kinds of column whose words have a meaning. `void` and `returned` are flags. */
export type StatusColumn = 'status' | 'type' | 'void' | 'returned';

/** The `statuses` setting. */
export type StatusSetting = Readonly<Record<string, StatusMeaning | 'refunded'>>;

// The words are in English, German, French, Spanish, Italian, Dutch, Portuguese, Polish, the Nordic languages, and those
// of Shopee's markets. They are written without accents, and a * stands for any ending.

const CANCELLED = `cancel*, void, voided, failed, failure, expired, declined, trash, checkout draft, storn*, abgebrochen, fehlgeschlagen, abgelaufen,
  annul*, echou*, echec, expire, expiree, anulad*, anulac*, fallid*, caducad*, expirad*, fallit*, scadut*, geannuleerd, mislukt,
  verlopen, falhou, falhad*, malsucedid*, anulowan*, nieudan*, wygas*, avbrut*, avbestilt, makuler*, misslyck*, mislykk*,
  kanseller*, utlopt, huy, batal, dibatalkan, iptal*, отмен*`;

const RETURNED = `refund, refunded, return, returned, returning to, rejected by buyer, chargeback, charged back, erstattet, ruckerstatt*,
  zuruckerstattet, retour, retoure, retourniert, ruckgabe, zuruckgegeben, zuruckgesendet, rembours*, retourne*, reembols*,
  devuelt*, devolucion, devolucao, devolvid*, estorn*, rimbors*, reso, restituit*, terugbetaald, terugbetaling, geretourneerd,
  zwrot, zwrocon*, aterbetal*, refunder*, refusjon, retur, returner*, tilbagebetalt, hoan tien, tra hang, dikembalikan, pengembalian,
  iade*, возврат*`;

const CREDIT_NOTES = `credit, credit note, credit memo, creditnote, creditmemo, gutschrift, avoir, abono, nota de credito,
  nota di credito, nota credito, creditnota, creditfactuur, kreditnota, kreditfaktura`;

const FEES =
  'fee, fees, payout, payouts, gebuhr*, auszahlung*, frais, comision*, commissione, uitbetaling, opłat*, avgift, gebyr';

const OTHER_MOVEMENTS = `hold, hold placed, hold released, payment hold, reserve, shipping label, withdrawal, payment dispute, pay in, pay out,
  paid in, paid out, einbehalt*, versement, retenue, retencion, wypłata`;

const TIPS = 'tip, tips, gratuity, trinkgeld, pourboire, propina, mancia, fooi, gorjeta, napiwek, dricks, drikkepenge*';

const SOLD = `sale, sales, sold, order, ordered, invoice, invoiced, receipt, purchase, payment, paid, unpaid, complet*, closed, open, new,
  done, success*, succeeded, ok, active, approved, accepted, confirmed, authori*, captured, settled, created, placed, received,
  pending, hold, awaiting, waiting, process*, progress, packed, picked, ready, shipped, shipping, unshipped, dispatched, sent,
  transit, deliver*, fulfil*, unfulfilled, collected, resolved, backorder*, verkauf, rechnung, bestell*, bezahlt, abgeschlossen,
  versand*, versendet, geliefert, offen, bearbeitung, ausstehend, vente, facture, commande, paye*, termine*, expedie*, livre*,
  attente, cours, venta, factura, pedido, pagad*, enviad*, entregad*, pendiente, proces*, vendita, fattura, ordine, pagat*,
  spedit*, consegnat*, attesa, lavorazione, verkoop, factuur, betaald, voltooid, afgerond, verzonden, geleverd, behandeling, venda,
  fatura, pago, concluid*, entregue, pendente, aprovad*, sprzedaz, zrealizowan*, zakonczon*, wysłan*, opłacon*, dostarczon*,
  oczekuj*, salg, forsaljning, betal*, slutford, fullfort, gennemfort, skickad, sendt, lever*, hoan thanh, giao, nhan, selesai,
  dikirim`;

/** Words that make a cancellation or a return partial, unconfirmed or undone, such as "Return requested". */
const QUALIFIERS = `partial*, partly, part, teil*, partiel*, parcial*, parzial*, gedeeltelijk, czesciow*, delvis, request*, pending,
  awaiting, denied, eligible, delivery, beantragt, angefordert, demande*, solicit*, richiest*, aangevraagd, yeu cau`;

const NEGATIONS =
  'not, no, non, none, never, nicht, kein*, pas, sin, niet, geen, nao, sem, nie, ej, ikke, inte, khong, tidak';

const TRUE = '1, 1 0, true, t, yes, y, x, ja, j, wahr, oui, vrai, si, sim, verdadero, vero, waar, tak';

const FALSE = `0, 0 0, 0 00, false, f, n, na, nein, falsch, faux, falso, nee, onwaar, nej, nei, kept, ${NEGATIONS}`;

function choices(words: string): string {
  return `(?:${words.split(/,\s+/).join('|').replaceAll('*', '[^ ]*')})`;
}

const has = (words: string): string => ` ${choices(words)} `;

const is = (words: string): string => `^ ${choices(words)} $`;

/** The word ends a phrase of at most two, as in "Sales return". A column of product types must not match by accident. */
const endsWith = (words: string): string => `^ (?:[^ ]+ )?${choices(words)} $`;

const both = (first: string, second: string): string =>
  ` ${choices(first)} (?:.* )?${choices(second)} | ${choices(second)} (?:.* )?${choices(first)} `;

const UNDONE = `${CANCELLED}, ${RETURNED}`;

/** The first pattern that matches decides. A meaning of null leaves the word unknown, so that the user is told of it. */
type Rule = readonly [pattern: string, meaning: StatusMeaning | null];

const NEGATED: Rule = [` ${choices(NEGATIONS)} ${choices(UNDONE)} `, 'sale'];

const STATUS_RULES: readonly Rule[] = [
  NEGATED,
  [both(QUALIFIERS, UNDONE), null],
  // "Refund failed" and "Return cancelled" leave the sale standing.
  [` (?:refund|return) ${choices(`${CANCELLED}, rejected`)} `, null],
  [`${has(CANCELLED)}|取消|不成立|ยกเลก|キャンセル`, 'cancelled'],
  [`${has(RETURNED)}|退款|退貨|退货|คนเงน|返品|返金`, 'returned'],
  [`${has(SOLD)}|完成|สาเรจ|สำเรจ|完了`, 'sale'],
];

const RULES: Readonly<Record<StatusColumn, readonly Rule[]>> = {
  status: STATUS_RULES,
  type: [
    NEGATED,
    [`${endsWith(CANCELLED)}|^ (?:void|voided|cancell?ed) `, 'cancelled'],
    [`${endsWith(`${RETURNED}, refunds, returns`)}|${is(CREDIT_NOTES)}|^ (?:partially )?refund(?:ed)? `, 'refund'],
    [`${has(FEES)}|${is(`${OTHER_MOVEMENTS}, ${TIPS}`)}`, 'not_a_sale'],
    [has(SOLD), 'sale'],
  ],
  void: [[is(FALSE), 'sale'], NEGATED, [`${is(TRUE)}|${has(CANCELLED)}`, 'cancelled']],
  returned: [
    [is(FALSE), 'sale'],
    NEGATED,
    [is(TRUE), 'returned'],
    [both(QUALIFIERS, UNDONE), null],
    [has(CANCELLED), 'sale'],
    [has(RETURNED), 'returned'],
  ],
};

/** Lower-case words without accents or punctuation, with one space between them and at each end. */
function wordsOf(text: string): string {
  const plain = text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '').normalize('NFC');
  return ` ${plain} `.replace(/[^\p{L}\p{N}]+/gu, ' ');
}

/** A DuckDB expression for what `wordsOf` gives. */
export function asWords(text: string): string {
  return String.raw`regexp_replace(' ' || strip_accents(lower(${text})) || ' ', '[^\pL\pN]+', ' ', 'g')`;
}

function settingRules(setting: StatusSetting): Rule[] {
  return Object.entries(setting).map(([word, meaning]) => [
    `^${wordsOf(word)}$`,
    meaning === 'refunded' ? 'returned' : meaning,
  ]);
}

/** The words of a layout together with those of the setting, which come first. */
export function statusesFor(ofLayout: StatusSetting | undefined, setting: StatusSetting): StatusSetting {
  const others = Object.entries(ofLayout ?? {}).filter(([word]) => !Object.hasOwn(setting, word));
  return { ...setting, ...Object.fromEntries(others) };
}

const compiled = new Map<string, RegExp>();

/** What a cell of such a column means. Undefined for a word that is not known. */
export function statusMeaning(
  text: string,
  column: StatusColumn,
  setting: StatusSetting = {},
): StatusMeaning | undefined {
  const words = wordsOf(text);
  const rule = [...settingRules(setting), ...RULES[column]].find(([pattern]) => {
    const expression = compiled.get(pattern) ?? new RegExp(pattern, 'u');
    compiled.set(pattern, expression);
    return expression.test(words);
  });
  return rule?.[1] ?? undefined;
}

/**
 * A DuckDB expression for what `statusMeaning` gives, with null for a word that is not known.
 *
 * @param words An expression for a cell that has been through `asWords`.
 */
export function asStatusMeaning(words: string, column: StatusColumn, setting: StatusSetting = {}): string {
  const cases = [...settingRules(setting), ...RULES[column]].map(
    ([pattern, meaning]) =>
      `WHEN regexp_matches(${words}, ${literal(pattern)}) THEN ${meaning ? literal(meaning) : 'NULL'}`,
  );
  return `CASE ${cases.join(' ')} END`;
}

/** A DuckDB condition for a product name that is a word for a tip. */
export function isTipName(name: string): string {
  return `regexp_matches(${asWords(name)}, ${literal(is(TIPS))})`;
}
