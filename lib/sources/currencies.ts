/** Signs that stand for one currency only. */
const SIGNS: Readonly<Record<string, string>> = {
  '£': 'GBP',
  '€': 'EUR',
  '₹': 'INR',
  '₩': 'KRW',
  '₺': 'TRY',
  '₽': 'RUB',
  '₪': 'ILS',
  '₴': 'UAH',
  '₫': 'VND',
  '₱': 'PHP',
  '฿': 'THB',
  zł: 'PLN',
  Kč: 'CZK',
  Ft: 'HUF',
  US$: 'USD',
  A$: 'AUD',
  AU$: 'AUD',
  CA$: 'CAD',
  NZ$: 'NZD',
  HK$: 'HKD',
  S$: 'SGD',
  R$: 'BRL',
  MX$: 'MXN',
  NT$: 'TWD',
  'JP¥': 'JPY',
  'CN¥': 'CNY',
  '₦': 'NGN',
};

/** Signs that several currencies share, with a pattern for their codes. */
const SHARED_SIGNS: readonly (readonly [sign: RegExp, codes: RegExp])[] = [
  [/\$/, /^(?!AED|BHD|DZD|IQD|JOD|KWD|LYD|MAD|MKD|RSD|TND|VND)..D$|ARS|BRL|CLP|COP|CUP|DOP|MOP|MXN|NIO|UYU/],
  [/[¥￥]/, /JPY|CNY/],
  [/^kr/, /DKK|ISK|NOK|SEK/],
  [/^Rs|₨/, /INR|LKR|MUR|NPR|PKR|SCR/],
  [/^Fr/, /F$/],
  [/^lei/, /RON|MDL/],
];

const CODES =
  `AED ARS AUD BGN BHD BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR ISK JPY KES KRW KWD MAD MXN MYR
  NGN NOK NZD PEN PHP PKR PLN QAR RON RSD RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR`.split(/\s+/);

/**
 * A DuckDB pattern for any sign or code beside an amount. `$`, `¥` and `kr` are among them, though they name no one
 * currency. `¢` is not, since `50¢` is no 50.
 */
export const CURRENCY_SIGN: string = String.raw`[A-Z]{0,2}[^\P{Sc}¢￠]|${CODES.join('|')}|zł|Kč|Ft|kr\.?|Rs\.?|Fr\.|lei`;

export function currencyOf(sign: string): string | undefined {
  return CODES.includes(sign) ? sign : SIGNS[sign];
}

/** A shared sign is the configured currency only where that currency uses it: dollars are never added to euros. */
export function currencyUnder(sign: string, configured: string): string {
  const codes = SHARED_SIGNS.find(([shared]) => shared.test(sign))?.[1];
  return currencyOf(sign) ?? (codes && !codes.test(configured) ? 'XXX' : configured);
}

const NAMES: Readonly<Record<string, string>> = { EURO: 'EUR', EUROS: 'EUR', RMB: 'CNY', 'US DOLLAR': 'USD' };

/**
 * The code for each sign or name that a currency column may hold, in upper case. A shared sign is listed only where the
 * configured currency uses it. Otherwise it stays as written, so that its amounts are added to no others.
 */
export function codesBySpelling(configured: string): [spelling: string, code: string][] {
  const shared = ['$', '¥', '￥', 'kr', 'kr.', 'Rs', 'Rs.', '₨', 'Fr.', 'lei']
    .filter((sign) => currencyUnder(sign, configured) !== 'XXX')
    .map((sign): [string, string] => [sign, configured]);
  return [...Object.entries({ ...SIGNS, ...NAMES }), ...shared].map(([sign, code]) => [sign.toUpperCase(), code]);
}

/** A DuckDB expression for the sign in a cell: empty where it has none. */
export function signIn(cell: string): string {
  return `regexp_extract(${cell}, '${CURRENCY_SIGN}')`;
}
