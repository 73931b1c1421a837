import { required, type Table } from '../../lake/table.js';

export const goldItemsets: Table = {
  name: 'gold_itemsets',
  grain: 'A set of products that enough baskets hold.',
  columns: {
    items: required('strings', 'The SKUs, in order.'),
    item_names: required('strings', 'Their names, or the SKU of one that has none.'),
    length: required('int', 'How many they are.'),
    baskets: required('long', 'The baskets that hold them all.'),
    support: required('double', 'Those as a share of all baskets.'),
  },
};
