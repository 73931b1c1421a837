import { required, type Table } from '../../lake/table.js';

export const goldRecommendations: Table = {
  name: 'gold_recommendations',
  grain: "A product and one of its neighbours. A neighbour's score for a cart is its weights, summed over the cart.",
  columns: {
    sku: required('string', 'The product in the cart.'),
    recommended_sku: required('string', 'The product to offer.'),
    weight: required(
      'double',
      'What the product in the cart adds to the score of the one to offer. It may be negative.',
    ),
    rank: required('int', 'By weight, among the neighbours of the SKU.'),
  },
  sortedBy: ['sku', 'rank'],
  isMadeOnDemand: true,
};
