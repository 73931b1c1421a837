import { draw, type Random, subkey, weighted } from '../common/random.js';

export interface Customer {
  /** Empty for a guest. */
  readonly id: string;
  readonly country: string;
  /** Whether this is a wholesale customer. */
  readonly isTrade: boolean;
  /** The random key for this customer's preferences, which is the same on each of their orders. */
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
/** The share of orders that come from a new customer. */
const ACQUISITION = 0.27;
/** How long the shop had traded before the file begins, relative to the time that the file covers. */
const HISTORY = 0.6;
const MAX_ATTEMPTS = 200;

/**
 * Returns a function that chooses the customer of an order. No customer is stored, so memory does not grow with the
 * shop. A customer's number decides when they join, and a hash of it decides their country, how often they order and
 * for how long.
 */
export function customerChooser(key: number, expectedOrders: number): (order: number, random: Random) => Customer {
  const tradeBuyers = 3 + Math.floor(expectedOrders / ORDERS_PER_TRADE_BUYER);
  const joinedBy = (order: number): number => Math.floor((order + HISTORY * expectedOrders) * ACQUISITION);
  const joinedInFile = expectedOrders * ACQUISITION;

  function known(number: number): Customer {
    const customerKey = subkey(key, number);
    const isTrade = number < tradeBuyers;
    return {
      id: String(FIRST_ID + number),
      country: countryAt(draw(customerKey, 0)),
      isTrade,
      tastes: subkey(customerKey, 1),
    };
  }

  function guest(random: Random): Customer {
    return { id: '', country: countryAt(random.next()), isTrade: false, tastes: random.between(0, 0x7fff_ffff) };
  }

  /**
   * Whether an earlier customer places this order. Most customers lapse within months, and a few stay for years.
   *
   * @param age The time since the customer joined, relative to the time that the file covers.
   */
  function ordersAgain(number: number, age: number, random: Random): boolean {
    const customerKey = subkey(key, number);
    const loyalty = draw(customerKey, 2);
    const lifetime = (0.3 * loyalty) / (1 - loyalty);
    return age < lifetime && random.chance(0.08 / (0.08 + draw(customerKey, 3)));
  }

  return (order, random) => {
    const joined = joinedBy(order);
    if (joinedBy(order + 1) > joined) return known(tradeBuyers + joined);
    const kind = random.next() * (1 - ACQUISITION);
    if (kind < TRADE_SHARE) return known(Math.floor(Math.sqrt(random.next()) * tradeBuyers));
    if (kind < TRADE_SHARE + GUEST_SHARE || joined === 0) return guest(random);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const member = random.between(0, joined - 1);
      if (ordersAgain(tradeBuyers + member, (joined - member) / joinedInFile, random)) {
        return known(tradeBuyers + member);
      }
    }
    return guest(random);
  };
}
