import fc from 'fast-check';
import { POLICY_NAMES } from '../../../lib/config/policies.js';

const oneOf = (...values) => fc.constantFrom(...values);

const row = fc.oneof(
  {
    weight: 12,
    arbitrary: fc.record({
      order: oneOf('1', '1', '2', 'C3', ''),
      sku: oneOf('A', 'A', 'B'),
      name: oneOf('Apron', '', 'two\r\nlines', '"Bowl", 5"', 'Café'),
      quantity: oneOf(1, 1, 1, -1, 0, 'x'),
      at: oneOf('2024-01-31 23:59:59', '2024-01-31 23:59:59', '2024-02-01', '13/03/2024', 'never'),
      price: oneOf('2.50', '2.50', '0', '0.00125'),
      customer: oneOf('7', '8', ''),
    }),
  },
  {
    weight: 1,
    arbitrary: oneOf('too,short', '9,A,"unclosed,1,2024-02-01,1,7,France', '9,A,5" nail,1,2024-02-01,1,7,France'),
  },
);

/** The rows of one export, with a few of them repeated. */
export const rows = fc.array(row, { minLength: 15, maxLength: 40 }).map((some) => [...some, ...some.slice(0, 4)]);

export const policy = oneOf(...POLICY_NAMES);

// About half the rows are unreadable on purpose, which would otherwise refuse their file.
export const config = { minBaskets: 1, maxUnreadable: 1 };
