import { booksOf, type Figures } from './books.js';
import type { ChannelOptions } from './channel.js';
import { Dice } from './dice.js';
import { marketplace } from './marketplace.js';
import { shopify } from './shopify.js';
import { till } from './till.js';
import { webShop } from './web-shop.js';

// A simulated business that knows nothing of how the lake works. It trades, keeps books, and exports as its systems would.

export interface Shop {
  /** The exports as `{ name: content }`, one set for each day on which they were downloaded, from earlier to later. */
  readonly downloads: readonly Record<string, string>[];
  readonly sources: readonly object[];
  readonly books: Figures;
}

/** The days of business, across a year's end and three month ends. */
const DAYS = [
  ...['2024-12-18', '2024-12-30', '2024-12-31', '2025-01-01', '2025-01-02', '2025-01-17', '2025-01-31'],
  ...['2025-02-01', '2025-02-14', '2025-02-27', '2025-02-28', '2025-03-01', '2025-03-03', '2025-03-19'],
];

const CHANNELS = {
  shopifyDollars: (options: ChannelOptions) => shopify(options, 'USD'),
  shopifyEuros: (options: ChannelOptions) => shopify(options, 'EUR'),
  webShop,
  northTill: (options: ChannelOptions) => till(options, 'North', false),
  southTill: (options: ChannelOptions) => till(options, 'South', options.dice.chance(0.5)),
  marketplace,
};

/** A clock that starts at nine, and moves on by up to an hour at each reading. */
function clockOf(dice: Dice, day: string): () => string {
  let time = Date.parse(`${day}T09:00:00Z`);
  return () => {
    time += dice.between(60, 3600) * 1000;
    return new Date(time).toISOString().slice(0, 19).replace('T', ' ');
  };
}

export function simulateShop(
  seed: number,
  { tag = '', mayNeedSources = true, downloadCount = 3, only = Object.keys(CHANNELS) } = {},
): Shop {
  const calendar = new Dice(seed, 0);
  const earlierDays = calendar.shuffled(DAYS.slice(2, -1)).slice(0, downloadCount - 1);
  const downloadDays = [...earlierDays.sort(), DAYS.at(-1)];
  const downloads = downloadDays.map((): Record<string, string> => ({}));

  // Each channel has dice of its own, so that it behaves the same when a failing seed is tried with `only`.
  const channels = Object.entries(CHANNELS).flatMap(([name, open], index) => {
    if (!only.includes(name)) return [];
    const dice = new Dice(seed, index + 1);
    const channel = open({ dice, tag, mayNeedSources });
    let since = DAYS[0];
    for (const [dayIndex, day] of DAYS.entries()) {
      channel.trade(clockOf(dice, day));
      if (!downloadDays.includes(day)) continue;
      for (const [stem, text] of Object.entries(channel.exportSince(since))) {
        if (text) downloads[downloadDays.indexOf(day)][`${tag}${stem}-${day}.csv`] = text;
      }
      // The next export starts on this day or an earlier one, so the two overlap.
      since = DAYS[dice.between(0, dayIndex)];
    }
    return [channel];
  });
  return {
    downloads,
    sources: channels.flatMap(({ sources }) => sources),
    books: booksOf(channels.flatMap(({ orders }) => orders)),
  };
}
