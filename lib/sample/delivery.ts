import { draw, type Random, weighted } from '../common/random.js';
import { type Customer, HOME_COUNTRY } from './customers.js';

export interface Delivery {
  readonly channel: string;
  readonly priority: string;
  readonly shipMethod: string;
}

const USUAL_CHANNEL_SHARE = 0.75;

const memberChannelAt = weighted([
  ['Website', 62],
  ['Mobile App', 32],
  ['Phone', 6],
]);
const guestChannelAt = weighted([
  ['Website', 55],
  ['Marketplace', 45],
]);
const homeMethodAt = weighted([
  ['Standard', 56],
  ['Economy', 17],
  ['Next Day', 18],
  ['Click and Collect', 9],
]);
const foreignMethodAt = weighted([
  ['International Standard', 78],
  ['International Express', 22],
]);
const normalPriorityAt = weighted([
  ['Low', 32],
  ['Medium', 60],
  ['High', 8],
]);
const rushPriorityAt = weighted([
  ['Medium', 10],
  ['High', 66],
  ['Critical', 24],
]);

export function chooseDelivery(customer: Customer, random: Random): Delivery {
  if (customer.isTrade)
    return { channel: 'Wholesale', priority: normalPriorityAt(random.next()), shipMethod: 'Freight' };
  const habit = random.chance(USUAL_CHANNEL_SHARE) ? draw(customer.tastes, 2) : random.next();
  const shipMethod = (customer.country === HOME_COUNTRY ? homeMethodAt : foreignMethodAt)(random.next());
  const isRush = shipMethod === 'Next Day' || shipMethod === 'International Express';
  return {
    channel: (customer.id === '' ? guestChannelAt : memberChannelAt)(habit),
    priority: (isRush ? rushPriorityAt : normalPriorityAt)(random.next()),
    shipMethod,
  };
}
