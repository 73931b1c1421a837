import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { cutRanges, settleEncoding } from '../../lib/formats/chunks.js';
import { surveyChunk } from '../../lib/formats/survey.js';

const WESTERN = [
  'Crème brûlée créée à Noël',
  'Größe: süß, weiß',
  'Coração, limões e maçã',
  '¿Qué tamaño? ¡Añejo! Nº 5',
  'Þýðing á íslensku',
  'Blåbærsyltetøy, rødgrød',
  'Jäätelö, pää',
  'Caffè, tiramisù, così',
  '“Café”… — « Été\u00a0»',
  '£2.50 ½ price, 3 m³, 20°C, Acme®™',
  'MAÇÃ” SÃO PAULO, CHÂTEAU',
];

/** The warnings for a file with one unusual line, line 52, among Western ones. It is surveyed in several chunks. */
async function warningsFor(line, encoding, codePage = 'windows-1252') {
  const western = (count) => Array.from({ length: count }, (_, at) => `1,${WESTERN[at % WESTERN.length]}\n`).join('');
  const around = (count) => iconv.encode(western(count), encoding === 'utf-8' ? encoding : 'windows-1252');
  const bytes = Buffer.concat([Buffer.from('a,b\n'), around(50), iconv.encode(`1,${line}\n`, encoding), around(20)]);
  const surveys = cutRanges(bytes.length, 500).map((range) =>
    surveyChunk({ ...range, bytes, offset: 0 }, { delimiter: ',', width: 2 }, 4),
  );
  return settleEncoding(await Promise.all(surveys), { isUtf8: false, codePage }).warnings;
}

it.each(['windows-1252', 'utf-8'])('does not warn of Western text in %s', async (encoding) => {
  expect(await warningsFor('Mug', encoding)).toEqual([]);
});

it('does not warn of other scripts in UTF-8', async () => {
  expect(await warningsFor('Чай, 绿茶, Trà sữa ĐÃ HỦY, příliš, Łódź, áš', 'utf-8')).toEqual([]);
});

it.each([
  ['Чай', 'windows-1251'],
  ['Кружка XL', 'koi8-r'],
  ['Καφές', 'windows-1253'],
  ['קפה', 'windows-1255'],
  ['Kubek biały', 'windows-1250'],
  ['Łódź', 'windows-1250'],
  ['Příbor', 'windows-1250'],
  ['Květináč', 'windows-1250'],
  ['マグカップ', 'shift_jis'],
  ['绿茶', 'gbk'],
  ['烏龍茶', 'big5'],
  ['녹차 라떼', 'euc-kr'],
])('warns of %s in %s, in one row of many', async (line, encoding) => {
  expect(await warningsFor(line, encoding)).toContainEqual({
    code: 'unlikely_code_page',
    message: expect.stringContaining('line 52 is'),
  });
});

it('trusts a code page that was configured', async () => {
  expect(await warningsFor('Чай', 'windows-1251', 'windows-1251')).toEqual([]);
});

it.each(['Café', 'Größe', '£40', 'it’s', 'Кружка', 'biały', '緑茶', 'Sữa'])(
  'warns of %s encoded twice',
  async (text) => {
    const garbled = iconv.decode(Buffer.from(text), 'windows-1252');
    expect(await warningsFor(garbled, 'utf-8')).toEqual([
      { code: 'garbled_text', message: expect.stringContaining('line 52 was') },
    ]);
  },
);
