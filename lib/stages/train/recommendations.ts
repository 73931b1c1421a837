import { holdoutStart } from '../../ml/evaluation.js';
import { idCount } from '../../ml/lines.js';
import { basketsOf } from '../../ml/neighbours/baskets.js';
import { evaluateNeighbours } from '../../ml/neighbours/evaluate.js';
import { bestSellers, learnNeighbours } from '../../ml/neighbours/neighbours.js';
import { goldRecommendations } from '../../tables/gold/recommendations.js';
import type { Model } from './model.js';
import { loadRecords } from './sql.js';

export const recommendations: Model = {
  name: 'recommendations',
  table: goldRecommendations,
  async train(history) {
    history.requireProducts();
    const { until } = history.summary;
    const { lines } = await history.productLines();
    const baskets = basketsOf(lines);
    const productCount = idCount(lines.product);
    const evaluation = evaluateNeighbours(baskets, productCount, holdoutStart(lines.at, until), until);
    const neighbours = evaluation.isModelUsed
      ? learnNeighbours(baskets, productCount, until)
      : bestSellers(baskets, productCount);
    const links = neighbours.flatMap((list, source) =>
      list.map(({ product, weight }) => ({ source, target: product, weight })),
    );
    await loadRecords(history.sql, 'links', links, ['source', 'target', 'weight']);
    return {
      evaluation,
      rows: `
        SELECT
          in_cart.sku, recommended.sku AS recommended_sku, weight,
          row_number() OVER (PARTITION BY source ORDER BY weight DESC, target) AS rank
        FROM links
        JOIN products AS in_cart ON in_cart.product = source
        JOIN products AS recommended ON recommended.product = target`,
    };
  },
};
