import { describe, expect, it } from 'vitest';
import { csv, HEADER } from '../../support/exports.js';
import { SilverLake, silverLakeOf } from '../../support/lake.js';

const dated = (...dates) => csv(dates.map((at, index) => ({ order: `${at}/${index}`, at })));
const days = async (lake) =>
  (await lake.values('SELECT DISTINCT CAST(ordered_at AS DATE) FROM silver_sales ORDER BY 1')).flat();
const states = (lake) =>
  lake.values('SELECT source_file, status, date_order, date_order_from FROM ops_files ORDER BY 1');

describe('day and month', () => {
  it.each([
    ['1/13/2011 9:05', ['2011-01-02', '2011-01-13']],
    ['13/1/2011 9:05', ['2011-01-13', '2011-02-01']],
  ])('are settled for every chunk by a last row of %s', async (last, expected) => {
    const lake = await silverLakeOf({ 'a.csv': dated(...Array(25).fill('1/2/2011 8:26'), last) }, { chunkMiB: 0.001 });
    expect(await days(lake)).toEqual(expected);
  });

  it('need no settling where both orders read alike', async () => {
    expect(await days(await silverLakeOf({ 'a.csv': dated('03/03/2011', '2011-04-05') }))).toEqual([
      '2011-03-03',
      '2011-04-05',
    ]);
  });

  it('keep an ambiguous file in bronze until the setting settles it', async () => {
    const lake = await silverLakeOf({ 'a.csv': dated('01/02/2011') });
    expect(await lake.values('SELECT status, message, bronze_rows FROM ops_files')).toEqual([
      ['waiting', expect.stringMatching(/"01\/02\/2011" on line 2.*--date-order/), 1],
    ]);
    expect(await days(lake)).toEqual([]);

    const { notes } = await lake.load({}, { dateOrder: 'dmy' });
    expect(notes).toEqual(['a.csv: its dates are read day first, as the setting says.']);
    await lake.rebuild({ dateOrder: 'mdy' });
    expect(await days(lake)).toEqual(['2011-02-01']);
  });

  it('are settled by the other files with the same header, and only by those', async () => {
    const lake = await silverLakeOf({
      'a.csv': dated('01/02/2011'),
      'b.csv': csv([{ at: '01/13/2011', more: 'x' }], `${HEADER},More`),
    });
    expect((await states(lake))[0]).toEqual(['a.csv', 'waiting', null, null]);
    await lake.load({ 'c.csv': dated('14/02/2011') });
    expect((await states(lake))[0]).toEqual(['a.csv', 'loaded', 'dmy', 'other files']);
  });

  it('stay open where the other files disagree, or the file disagrees with itself', async () => {
    const lake = await silverLakeOf({ 'a.csv': dated('13/02/2011'), 'mixed.csv': dated('13/01/2011', '01/14/2011') });
    await lake.load({ 'b.csv': dated('02/14/2011'), 'c.csv': dated('01/02/2011') });
    expect((await states(lake)).map(([, status]) => status)).toEqual(['loaded', 'loaded', 'waiting', 'waiting']);
  });

  it("follow the file's own evidence over the setting, and say so", async () => {
    const lake = new SilverLake({ dateOrder: 'mdy' });
    const { notes } = await lake.load({ 'a.csv': dated('13/02/2011', '01/02/2011') });
    expect(await days(lake)).toEqual(['2011-02-01', '2011-02-13']);
    expect(notes).toEqual([expect.stringContaining('though the setting is mdy')]);
  });

  it('can be settled again after a wrong setting, leaving nothing in the old month', async () => {
    const lake = new SilverLake();
    await lake.load({ 'a.csv': dated('01/02/2011') }, { dateOrder: 'mdy' });
    await lake.run([], { dateOrder: 'dmy' }, { rebuild: true, resettle: ['dateOrder'] });
    expect(await days(lake)).toEqual(['2011-02-01']);
  });

  it('are not taken from dates that start with a two-digit year', async () => {
    const lake = await silverLakeOf({
      'new-year.csv': dated('31/12/23', 'soon'),
      'two-years.csv': dated('24/03/15', '25/03/16'),
      'year-first.csv': dated('24-03-15', '24-03-16'),
    });
    expect(await lake.values('SELECT status, message FROM ops_files ORDER BY source_file')).toEqual([
      ['loaded', null],
      ['loaded', null],
      ['refused', expect.stringContaining('two-digit year')],
    ]);
  });

  it('draw a warning where a spreadsheet seems to have swapped those up to the 12th', async () => {
    const lake = await silverLakeOf({
      'mixed.csv': dated('2011-02-01', '2011-02-20', '13/02/2011'),
      'swapped.csv': dated('2011-11-02', '2011-12-02', '13/02/2011'),
    });
    expect(await lake.values("SELECT source_file FROM ops_files WHERE message LIKE '%swapped day and month%'")).toEqual(
      [['swapped.csv']],
    );
  });
});

describe('a time with an offset', () => {
  it('keeps its own day, or moves to the month that the time zone gives', async () => {
    const text = dated('2024-01-31T23:30:00-05:00', '2024-06-01T00:30:00+09:00');
    const lake = await silverLakeOf({ 'a.csv': text }, { silverBatchRows: 1 });
    expect(await days(lake)).toEqual(['2024-01-31', '2024-06-01']);
    await lake.load({}, { timeZone: 'Europe/Paris' });
    expect(await days(lake)).toEqual(['2024-02-01', '2024-05-31']);
  });
});
