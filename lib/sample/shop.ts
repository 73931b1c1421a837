import { itemAt } from '../common/lists.js';
import { draw, subkey } from '../common/random.js';
import { DAYS, type Moment, shopClock } from './calendar.js';
import { HEADER, orderRows } from './csv.js';
import { type Order, orderSource } from './orders.js';
import { creditNoteSource } from './returns.js';

/**
 * The measured mean, including returns. It scales the number of customers and the waits for returns. The row count is
 * exact without it.
 */
const ROWS_PER_ORDER = 3.95;
const BATCH_CHARACTERS = 2 ** 15;

/**
 * An invented shop's order export for 2024 and 2025, as CSV text in batches of whole lines: the header, then exactly
 * `rows` rows in time order. The text depends on nothing but the options. `seed` is a 32-bit whole number.
 */
export function* sampleShop({ rows, seed }: { rows: number; seed: number }): Generator<string> {
  const key = subkey(0, seed);
  const expectedOrders = rows / ROWS_PER_ORDER;
  const clock = shopClock(subkey(key, 0));
  const orderOf = orderSource(subkey(key, 1), expectedOrders);
  const firstOrderOfDay: number[] = [];
  const pastOrder = (number: number): Order =>
    orderOf(
      number,
      itemAt(
        DAYS,
        firstOrderOfDay.findLastIndex((first) => first <= number),
      ),
    );
  const returnsAfter = creditNoteSource(subkey(key, 2), expectedOrders, pastOrder);
  const timesKey = subkey(key, 3);

  let written = 0;
  let batch = '';
  const now = (): Moment => clock((written + draw(timesKey, written)) / rows);
  const write = (order: Order, moment: Moment): void => {
    for (const row of orderRows(order, moment, rows - written)) {
      batch += row;
      written++;
    }
  };

  yield HEADER;
  for (let number = 0; written < rows; number++) {
    const moment = now();
    while (firstOrderOfDay.length <= moment.day.index) firstOrderOfDay.push(number);
    write(orderOf(number, moment.day), moment);
    for (const note of returnsAfter(number)) write(note, now());
    if (batch.length >= BATCH_CHARACTERS || written === rows) {
      yield batch;
      batch = '';
    }
  }
}
