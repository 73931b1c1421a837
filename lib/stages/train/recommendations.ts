import { countOf } from '../../ml/lines.js';
import { basketsOf } from '../../ml/neighbours/baskets.js';
import { bestSellers, learnNeighbours } from '../../ml/neighbours/neighbours.js';
import { tryNeighbours } from '../../ml/neighbours/trial.js';
import { splitOf } from '../../ml/score.js';
import { goldRecommendations } from '../../tables/gold/recommendations.js';
import { loadRecords, type Model } from './trainer.js';

export const recommendations: Model = {
  name: 'recommendations',
  table: goldRecommendations,
  async train(past) {
    const [lines, { until }] = [await past.lines(), past.outline];
    const [baskets, products] = [basketsOf(lines), countOf(lines.product)];
    const trial = tryNeighbours(baskets, products, splitOf(lines.at, until), until);
    const neighbours = trial.isModelUsed ? learnNeighbours(baskets, products, until) : bestSellers(baskets, products);
    const links = neighbours.flatMap((own, source) =>
      own.map(({ product, weight }) => ({ source, target: product, weight })),
    );
    await loadRecords(past.sql, 'links', links, ['source', 'target', 'weight']);
    return {
      trial,
      rows: `
        SELECT
          own.sku, offered.sku AS recommended_sku, weight,
          row_number() OVER (PARTITION BY source ORDER BY weight DESC, target) AS rank
        FROM links JOIN products AS own ON own.product = source JOIN products AS offered ON offered.product = target`,
    };
  },
};
