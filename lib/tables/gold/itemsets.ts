import { required, type Table } from '../../lake/table.js';

export const goldItemsets: Table = {
  name: 'gold_itemsets',
  grain: 'A frequent itemset: products that are together in enough baskets to reach minSupport.',
  columns: {
    items: required('strings', 'The SKUs, in order.'),
    item_names: required('strings', 'Their names. A product with no name has its SKU.'),
    length: required('int', 'The number of products.'),
    baskets: required('long', 'The baskets that hold them all.'),
    support: required('double', 'Those baskets as a share of all baskets.'),
  },
};
