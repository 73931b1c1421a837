import { draw, type Random, subkey, weighted } from '../common/random.js';

export interface Customer {
  /** Empty for a guest. */
  readonly id: string;
  readonly country: string;
  readonly isTrade: boolean;
  /** The key of this customer's tastes, the same on each of their orders. */
  readonly tastes: number;
}

export const HOME_COUNTRY = 'United Kingdom';

const countryAt = weighted([
  [HOME_COUNTRY, 640],
  ['Ireland', 62],
  ['Germany', 58],
  ['France', 48],
  ['United States', 40],
  ['Netherlands', 32],
  ['Spain', 20],
  ['Belgium', 17],
  ['Sweden', 16],
  ['Australia', 15],
  ['Italy', 13],
  ['Denmark', 12],
  ['Canada', 11],
  ['Switzerland', 9],
  ['Japan', 7],
]);

const FIRST_ID = 10001;
const GUEST_SHARE = 0.11;
const TRADE_SHARE = 0.007;
const ORDERS_PER_TRADE_BUYER = 2000;
/** New customers for each order. */
const ACQUISITION = 0.27;
/** How long the shop had traded before the file begins, as a share of the file. */
const HISTORY = 0.6;
const MOST_CALLS = 200;

/**
 * Says who places an order. No customer is stored, so memory does not grow with the shop: when one joins follows
 * from their number, and their country, keenness and lifetime from a hash of it.
 */
export function clientele(key: number, expectedOrders: number): (order: number, random: Random) => Customer {
  const tradeBuyers = 3 + Math.floor(expectedOrders / ORDERS_PER_TRADE_BUYER);
  const joinedBy = (order: number): number => Math.floor((order + HISTORY * expectedOrders) * ACQUISITION);
  const joinedInFile = expectedOrders * ACQUISITION;

  function known(number: number): Customer {
    const own = subkey(key, number);
    const isTrade = number < tradeBuyers;
    return { id: String(FIRST_ID + number), country: countryAt(draw(own, 0)), isTrade, tastes: subkey(own, 1) };
  }

  function guest(random: Random): Customer {
    return { id: '', country: countryAt(random.next()), isTrade: false, tastes: random.between(0, 0x7fff_ffff) };
  }

  /** `age` and the lifetime are shares of the file. Most customers lapse within months; a few stay for years. */
  function answersCall(number: number, age: number, random: Random): boolean {
    const own = subkey(key, number);
    const loyalty = draw(own, 2);
    const lifetime = (0.3 * loyalty) / (1 - loyalty);
    return age < lifetime && random.chance(0.08 / (0.08 + draw(own, 3)));
  }

  return (order, random) => {
    const joined = joinedBy(order);
    if (joinedBy(order + 1) > joined) return known(tradeBuyers + joined);
    const kind = random.next() * (1 - ACQUISITION);
    if (kind < TRADE_SHARE) return known(Math.floor(Math.sqrt(random.next()) * tradeBuyers));
    if (kind < TRADE_SHARE + GUEST_SHARE || joined === 0) return guest(random);
    for (let call = 0; call < MOST_CALLS; call++) {
      const member = random.between(0, joined - 1);
      if (answersCall(tradeBuyers + member, (joined - member) / joinedInFile, random)) {
        return known(tradeBuyers + member);
      }
    }
    return guest(random);
  };
}
