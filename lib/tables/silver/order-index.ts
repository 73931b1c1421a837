import { optional, required, type Table } from '../../lake/table.js';

export const silverOrderIndex: Table = {
  name: 'silver_order_index',
  grain:
    "The rows of a file that share an order number, store, currency, customer and day, whatever became of them. A run finds through it the months that a new file's orders touch.",
  columns: {
    file_id: required('string', "The file's id in ops_files."),
    order_id: required('string', 'The order number.'),
    store: optional('string', 'The store.'),
    currency: optional('string', 'The currency.'),
    customer_id: optional('string', 'The customer.'),
    is_sale: required('boolean', 'Whether the rows are sales. Only those show whether numbers are reused.'),
    first_at: optional('timestamp', 'The earliest time on the rows. Null for rows with no date.'),
    last_at: optional('timestamp', 'The latest.'),
    first_line: required('long', 'The first of their lines in the file.'),
    last_line: required('long', 'The last.'),
    row_count: required('long', 'How many they are.'),
  },
  sortedBy: ['file_id', 'first_line'],
  // Every run reads the whole index.
  isDeltaEncoded: true,
  isMadeOnDemand: true,
};
