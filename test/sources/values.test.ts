import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openDatabase } from '../../lib/lake/duckdb/database.js';
import { literals } from '../../lib/lake/sql.js';
import { asMoney, asQuantity, asRate } from '../../lib/sources/values/numbers.js';
import { asId, asText, isMangledId } from '../../lib/sources/values/text.js';
import { asClock, asTime } from '../../lib/sources/values/times.js';
import { tempFolder } from '../support/folders.js';

const database = await openDatabase({ spillFolder: tempFolder(), memoryMiB: 256 });
const connection = await database.connect();

afterAll(() => {
  connection.closeSync();
  database.closeSync();
});

/** Declares a test for each cell, and reads them all in one query. Forms are `[value, ...cells that give it]`. */
function reads(reader, forms, unreadable = []) {
  const cases = [...forms, [null, ...unreadable]].flatMap(([value, ...cells]) => cells.map((cell) => [cell, value]));
  let values = new Map();
  beforeAll(async () => {
    const cells = `unnest([${literals(cases.map(([cell]) => cell))}]) AS cells(cell)`;
    const result = await connection.runAndReadAll(`SELECT cell, CAST(${reader('cell')} AS VARCHAR) FROM ${cells}`);
    values = new Map(result.getRows().map(([cell, value]) => [cell, value]));
  });
  it.each(cases)('reads %j as %j', (cell, value) => expect(values.get(cell)).toBe(value));
}

describe('money with a decimal point', () => {
  reads(
    (cell) => asMoney(cell, { mark: '.' }),
    [
      ['5.0000', '5', ' 5.00 ', '+5.', '£5', '$ 5.00', '5 €', 'USD 5', '5.00EUR', 'R$5', '５', 'Fr. 5.–', '5.-'],
      ['-5.0000', '-5', '(5.00)', '5.00-', '−5', '-£5', '£-5', '($5.00)', '$(5.00)', '(5.00) €', '5.00 €-', '- 5'],
      ['1234.5000', '1,234.50', '1 234.5', '1\u202f234.50', "1'234.50", '1’234.50', '1.2345E+03'],
      ['1234567.0000', '1,234,567', '12,34,567'],
      ['0.0001', '.00005', '1e-04'],
      ['-0.0001', '-0.00005'],
    ],
    [
      '',
      'NULL',
      'N/A',
      '-',
      '0x10',
      '1_000',
      '1,23,4',
      '2,50',
      '0,500',
      '1.2.3',
      '1.234,50',
      '10%',
      '(-5)',
      '5-6',
    ].concat(['1e3', 'Infinity', '5 kg', '50¢', '1 2', '#####', '9'.repeat(15)]),
  );
});

describe('money with a decimal comma', () => {
  reads(
    (cell) => asMoney(cell, { mark: ',' }),
    [
      ['2.5000', '2,5', '2,50 €', '2,50\u00a0zł', 'kr. 2,50'],
      ['12.0000', '12,-', '12,– €', '€ 12,--'],
      ['-12.0000', '-12,-', '12,00-', '(12,00)'],
      ['1234.0000', '1.234', '1 234,00', '1.234,-'],
      ['1.2340', '1,234'],
    ],
    ['2.50', '0.500', '1,234.50', '1,23,4', '12.34.5'],
  );
});

describe('a quantity', () => {
  reads(
    (cell) => asQuantity(cell, { mark: '.' }),
    [
      ['2', '2', ' +2 ', '2.0', '2.000', 'Two', ' TWO ', '002'],
      ['-2', '-2', '(2)', '2-'],
      ['0', 'zero'],
      ['1200', '1,200', '1 200'],
    ],
    ['1.6', '0.5', '0x10', '1_000', '1,23,4', '1e3', '2%', 'a few', 'twenty-one', 'NULL', '', '9'.repeat(20)],
  );
});

describe.each([
  ['percent', '10'],
  ['fraction', '0.1'],
] as const)('a rate, where a bare number is a %s', (bareAs, bare) => {
  reads(
    (cell) => asRate(cell, { mark: '.' }, bareAs),
    [['0.1000000000', bare, '10%', '10.0 %', '-10%']],
    ['%', 'half'],
  );
});

describe('a time of day', () => {
  reads(
    asClock,
    [
      ['09:05:10', '09:05:10', '9:05:10 am', '1899-12-30 09:05:10', '09:05:10.250', '090510', '09:05:10+02:00'],
      ['21:05:00', '21:05', '9:05 PM', '9:05\u202fp.m.', '21h05', '21.05', '21,05', '2105', '21:05 Uhr', '0.878472222'],
      ['18:30:00', '18.3', '18,3', '0.7708333333'],
      ['18:00:00', '18', '6pm', '0.75'],
      ['00:30:00', '12:30 AM', '0.30'],
    ],
    ['', 'noon', '25:00', '12:75', '2024-03-14'],
  );
});

describe('an id', () => {
  reads(
    asId,
    [
      ['17850', '17850', ' 17850.0', '17850,00', '17850.000'],
      ['007', '007', '="007"'],
      ['12,000', '12,000'],
      ['1.000', '1.000'],
      ['1.10', '1.10'],
    ],
    ['', ' ', 'NULL', 'n/a', '#N/A', 'NaN', 'None', '\\N', '-'],
  );
});

describe('whether a spreadsheet rounded an id', () => {
  reads(isMangledId, [
    ['true', '5.36E+11', '5,36E+11', '5e+11', '5.36E11'],
    ['false', '536365', '5E11', '84031E', '1.10'],
  ]);
});

describe('text', () => {
  reads(
    asText,
    [
      ['NA', 'NA'],
      ['None', 'None'],
      ['NAN', 'NAN'],
      ['Nan', 'Nan'],
      ['a  b', ' \ufeffa  b\u00a0'],
    ],
    ['', 'null', 'N/A'],
  );
});

describe.each(['dmy', 'mdy'] as const)('a time that reads alike in both orders, under %s', (order) => {
  reads(
    (cell) => asTime(cell, order),
    [
      ['2024-03-05 00:00:00', '2024-03-05', '2024/3/5', '2024.03.05', '20240305', '2024年3月5日', '45356'],
      ['2024-03-05 00:00:00', '5 Mar 2024', '05-MAR-24', 'March 5th, 2024', 'Tue, 5 Mar 2024', '05Mar2024'],
      ['2024-03-05 00:00:00', '5. März 2024', '5 mars 2024', '5 de marzo de 2024', '5 mrt 2024', '2024-03-05 12:00 AM'],
      ['2024-05-01 00:00:00', '1er mai 2024', '1 maj 2024', '1 maggio 2024'],
      ['2024-07-05 00:00:00', '5 juil. 2024'],
      ['2024-03-05 12:00:00', '2024-03-05 12:00 PM', '45356.5', '45356,5'],
      [
        '2024-03-05 14:30:00',
        '2024-03-05T14:30',
        '2024-03-05 2:30 pm',
        '2024-03-05 2:30:00\u202fPM',
        '20240305T143000Z',
      ],
      ['2024-03-05 14:30:00', '2024-03-05 2:30 p. m.', '2024-03-05 14h30', 'Mar 5, 2024 at 2:30 PM', '45356.604166667'],
      ['2024-03-05 14:30:00', '1709649000', '1709649000000', '2024-03-05T14:30:00.000Z', '2024-03-05 14:30:00 UTC'],
      ['2024-03-31 23:30:00', '2024-03-31 23:30:00 -0500', '2024-03-31T23:30:00+09:00'],
      ['1999-03-05 00:00:00', '5 Mar 99'],
    ],
    [
      '2024-02-31',
      '31 February 2024',
      '2023-02-29',
      '2024-03-05 13:00 PM',
      '2024-03-05 24:00',
      '2024-03-05 10:61',
    ].concat(['0000-00-00', '2024-03', '2024', 'Mar 5', 'Mar-24', '10:30', '1.71E+09', '0', 'today', 'epoch', '']),
  );
});

const EITHER = ['01/02/2011', '1-2-2011', '01.02.11', '1. 2. 2011', '1/2/11 12:00 AM'];

describe('a time with the day first', () => {
  reads(
    (cell) => asTime(cell, 'dmy'),
    [
      ['2011-02-01 00:00:00', ...EITHER],
      ['2011-02-13 09:05:00', '13.02.2011, 9:05 Uhr'],
    ],
    ['02/13/2011', '31/02/2011', '1/2/201'],
  );
});

describe('a time with the month first', () => {
  reads(
    (cell) => asTime(cell, 'mdy'),
    [
      ['2011-01-02 00:00:00', ...EITHER],
      ['2011-02-13 21:05:00', '2/13/11 9:05 PM'],
    ],
    ['13/02/2011', '02/31/2011'],
  );
});

describe('a time under a time zone', () => {
  reads(
    (cell) => asTime(cell, 'dmy', 'Europe/Paris'),
    [
      [
        '2024-04-01 01:30:00',
        '2024-03-31T23:30:00Z',
        '2024-03-31 18:30:00 -0500',
        '2024-04-01T05:00+05:30',
        '1711927800',
      ],
      ['2024-01-31 16:30:00', '2024-02-01 00:30:00+09', '2024-01-31 15:30 GMT'],
      ['2024-03-05 12:00:00', '2024-03-05 12:00', '5 Mar 2024 12:00 PM', '45356.5'],
    ],
  );
});
