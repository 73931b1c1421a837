import { describe, expect, it } from 'vitest';
import { CELL_CR, CELL_LF } from '../../../lib/formats/containers/table-text.js';
import { workbookFiles, workbookOf, zipOf } from '../../support/containers.js';
import { partOf, refusalOf, unpacked } from './unpacking.js';

const HEADER = '<row><c t="inlineStr"><is><t>order</t></is></c></row>';
const sheetOf = (rows, options) => workbookOf({ Sheet: HEADER + rows }, options);

describe('a cell', () => {
  it('is read by its number format', async () => {
    const cases = [
      [0, '2.5499999999999998', '2.55'],
      [0, '0.30000000000000004', '0.3'],
      [0, '5.36365E+11', '536365000000'],
      [0, '-1.5E-7', '-0.00000015'],
      [0, '123456789012346000', '1.23456789012346E+17'],
      [0, '1234567890123450', '1.23456789012345E+15'],
      [14, '40513', '2010-12-01 00:00:00'],
      [14, '59', '1900-02-28 00:00:00'],
      [14, '20240315', '20240315'],
      [22, '40513.351388888885', '2010-12-01 08:26:00'],
      [22, '40513.999999', '2010-12-02 00:00:00'],
      [20, '0.75', '18:00:00'],
      ['[$-F800]dd\\.mm\\.yyyy;@', '40513', '2010-12-01 00:00:00'],
      ['yyyy-mm-dd hh:mm:ss.000', '40513.5', '2010-12-01 12:00:00'],
      ['[h]:mm', '1.5', '1.5'],
      ['[Red]#,##0.00" days"', '3', '3'],
      ['0.00 USD', '3', '3'],
      [9, '0.07', '7%'],
      ['0.0%', '0.125', '12.5%'],
      ['0"%"', '10', '10'],
      ['00000', '501', '00501'],
    ];
    const rows = cases.map(([, stored], at) => `<row><c s="${at + 2}"><v>${stored}</v></c></row>`);
    const { csv } = await partOf(sheetOf(rows.join(''), { formats: cases.map(([format]) => format) }));
    expect(csv.split('\n').slice(1, -1)).toEqual(cases.map(([, , text]) => text));
  });

  it('is read by its type', async () => {
    const cases = [
      ['<c t="s"><v>0</v></c>', 'Tea & cake'],
      ['<c t="inlineStr"><is><t>a_x000D_\nb "c" _x005F_x000D_</t></is></c>', `"a${CELL_CR}${CELL_LF}b ""c"" _x000D_"`],
      ['<c><f>1+1</f><v>2</v></c>', '2'],
      ['<c t="str"><f>A1</f><v>007</v></c>', '007'],
      ['<c t="b"><v>1</v></c>', 'TRUE'],
      ['<c t="e"><v>#N/A</v></c>', '#N/A'],
      ['<c t="d"><v>2010-12-01T08:25:59.999</v></c>', '2010-12-01 08:26:00'],
      ['<x:c>\n <x:v>5</x:v>\n</x:c>', '5'],
    ];
    const strings = '<si><r><t>Tea &amp;</t></r><r><rPr><b/></rPr><t> cake</t></r><rPh><t>ti</t></rPh></si>';
    const { csv } = await partOf(sheetOf(cases.map(([cell]) => `<row>${cell}</row>`).join(''), { strings }));
    expect(csv.split('\n').slice(1, -1)).toEqual(cases.map(([, text]) => text));
  });

  it('counts days from 1904 where the workbook does', async () => {
    const { csv } = await partOf(sheetOf('<row><c s="1"><v>39051</v></c></row>', { isFrom1904: true }));
    expect(csv).toBe('order\n2010-12-01 00:00:00\n');
  });

  it('is reported where its formula has no saved result', async () => {
    const { notes } = await partOf(sheetOf('<row><c><v>1</v></c><c><f>A2</f><v/></c></row>'));
    expect(notes).toEqual([{ code: 'uncalculated_formulas', message: expect.stringContaining('no saved result (1)') }]);
  });
});

describe('sheets', () => {
  it('keep their row numbers below a title and across gaps', async () => {
    const rows = [['Sales'], [], ['order', 'a', 'b'], [1, null, 'x'], [], [2]];
    const part = await partOf(workbookOf({ Sheet: rows }));
    expect(part).toMatchObject({ csv: 'order,a,b\n1,,x\n\n2,,\n', lineOffset: 2, isGenerated: true });
  });

  it('are joined by their header, and lose no cell to the right of it', async () => {
    const book = workbookOf({
      About: [['Made by the till']],
      2010: [
        ['order', 'Unit Price'],
        [1, 2.55],
      ],
      2011: [
        ['unit_price', 'ORDER'],
        [3, 2],
        [4, 3, null, 'late'],
      ],
    });
    expect((await unpacked(book)).parts).toMatchObject([
      {
        csv: 'order,Unit Price,,\n1,2.55,,\n2,3,,\n3,4,,late\n',
        notes: [
          { code: 'sheet_joined', message: 'Sheet "2011" starts at line 3, which is its row 2.' },
          { code: 'sheet_skipped', message: expect.stringContaining('"About"') },
        ],
      },
    ]);
  });

  it('are separate parts where their headers differ, if only in currency', async () => {
    const { parts } = await unpacked(workbookOf({ US: [['order', 'price $']], EU: [['order', 'price €']] }));
    expect(parts.map(({ member }) => member)).toEqual(['US', 'EU']);
  });

  it('fall back on the first with anything in it', async () => {
    expect((await partOf(workbookOf({ A: [], B: [['x'], [1, 2]], C: [['y']] }))).csv).toBe('x,\n1,2\n');
  });

  it('give the same text however many slices they are parsed in', async () => {
    const rows = [['order', 'name'], ...Array.from({ length: 3000 }, (_, at) => [at, `Crème & 🍮 ${at}`])];
    expect((await partOf(workbookOf({ Sheet: rows }))).csv).toBe(`${rows.join('\n')}\n`);
  });
});

it.each([
  [/empty/, () => workbookOf({ Sheet: [] })],
  [/skips more than/, () => sheetOf('<row r="999999999"><c><v>1</v></c></row>')],
  [/out of order/, () => sheetOf('<row r="1"><c><v>1</v></c></row>')],
  [/1,000 columns/, () => sheetOf('<row><c r="XFD2"><v>1</v></c></row>')],
  [/outside the grid/, () => sheetOf('<row><c r="ZZZZZZ2"><v>1</v></c></row>')],
  [/a text that the workbook lacks/, () => sheetOf('<row><c t="s"><v>9</v></c></row>')],
  [/a cell is longer than 1 MiB/, () => workbookOf({ Sheet: [['x'.repeat(2 ** 20 + 1)]] })],
  [/row 1 .* longer than 1 MiB/, () => workbookOf({ Sheet: [Array(40).fill('x'.repeat(30_000))] })],
  [/nested too deeply/, () => sheetOf('<a>'.repeat(100))],
  [/ends early/, () => zipOf({ ...workbookFiles({ A: [] }), 'xl/worksheets/sheet1.xml': `<a><sheetData>${HEADER}` })],
])('refuses a workbook with %s', async (reason, make) => {
  expect(await refusalOf(make())).toMatch(reason);
});
