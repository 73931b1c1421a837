import { DuckDBInstance } from '@duckdb/node-api';
import { expect, it } from 'vitest';
import { literal } from '../../lib/lake/sql.js';
import { asStatusMeaning, asWords, statusMeaning } from '../../lib/sources/values/statuses.js';

const WORDS = {
  status: {
    cancelled: [
      'Canceled',
      'wc-failed',
      'VOIDED',
      'Storniert',
      'Annulée',
      'Cancelado',
      'Annullato',
      'Geannuleerd',
      'Anulowane',
      'Avbruten',
      'Đã hủy',
      'Đã huỷ',
      '已取消',
      'ยกเลิกแล้ว',
      'Shelf 9',
    ],
    returned: [
      'wc-refunded',
      'Shipped - Returned to Seller',
      'Rückerstattet',
      'Remboursée',
      'Devuelto',
      'Rimborsato',
      'Terugbetaald',
      'Zwrócone',
      'Återbetald',
    ],
    sale: [
      'Completed',
      'On hold',
      'Pending payment',
      'Shipped - Delivered to Buyer',
      'Not returned',
      'Hoàn thành',
      'Livrée',
    ],
    unknown: [
      'Cancellation requested',
      'Partially refunded',
      'Refund failed',
      'Return rejected',
      'Delivery failed',
      'Disputed',
    ],
  },
  type: {
    refund: ['Refunded', 'Credit Memo', 'Sales Return', 'Gutschrift', 'Nota de crédito', 'Partial refund'],
    cancelled: ['Void', 'Voided sale'],
    not_a_sale: ['Payout', 'Other fee', 'Hold', 'Tip', 'Shipping label', 'Trinkgeld'],
    sale: ['Sale', 'Order', 'Payment'],
    unknown: ['Coffee', 'Felt tip pens', 'Credit card', 'Returning customer', 'Transfer'],
  },
  void: { cancelled: ['TRUE', '1', 'Y', 'Voided'], sale: ['FALSE', '0', 'No'], unknown: ['Maybe'] },
  returned: {
    returned: ['1.0', 'Yes', 'Returned'],
    sale: ['0', 'Not Returned', 'No return', 'Return cancelled'],
    unknown: ['Return requested', '12.50'],
  },
};

const SETTING = { 'shelf 9': 'cancelled' };

it.each(Object.entries(WORDS))('reads the words of a %s column alike in code and in SQL', async (column, byMeaning) => {
  const expected = Object.entries(byMeaning).flatMap(([meaning, words]) => words.map((word) => [word, meaning]));
  expect(expected.map(([word]) => [word, statusMeaning(word, column, SETTING) ?? 'unknown'])).toEqual(expected);

  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  const result = await connection.runAndReadAll(`
    SELECT word, coalesce(${asStatusMeaning(asWords('word'), column, SETTING)}, 'unknown')
    FROM unnest([${expected.map(([word]) => literal(word))}]) AS words (word)`);
  connection.closeSync();
  database.closeSync();
  expect(result.getRows()).toEqual(expected);
});
