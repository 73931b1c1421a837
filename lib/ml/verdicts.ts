/** A row of `gold_model_scores`. */
export interface ScoreRow {
  readonly model: string;
  readonly metric: string | null;
  readonly value: number | null;
  readonly baseline: string | null;
  readonly baseline_value: number | null;
  readonly used: 'model' | 'baseline' | 'none';
  readonly note: string | null;
  readonly currency: string | null;
  readonly scored_from: string | null;
  readonly scored_to: string | null;
  readonly as_of: string;
  readonly top_country: string | null;
  readonly top_country_share: number | null;
}

export interface Verdict {
  readonly title: string;
  readonly used: ScoreRow['used'];
  readonly text: string;
}

const percent = (share: number): string => `${Math.round(share * 100)}%`;

type Scores = (metric: string) => { own: number; other: number; baseline: string };

const forecasts = (score: Scores): string => {
  const { own, other, baseline } = score('wape');
  return `Up to 4 weeks ahead it was off by ${percent(own)}, and ${baseline} by ${percent(other)}. Its 80% band held ${percent(score('coverage').own)} of the weeks.`;
};

const WORDS: Readonly<
  Record<string, readonly [title: string, say: (score: Scores, rows: readonly ScoreRow[]) => string]>
> = {
  demand: ['Demand', forecasts],
  revenue: ['Revenue', forecasts],
  segments: [
    'Segments',
    (score) =>
      `On resampled customers the groups agreed ${score('stability').own.toFixed(2)}, where 1 is fully and 0 is chance.`,
  ],
  churn: [
    'Churn',
    (score) => {
      const { own, other, baseline } = score('auc');
      return `It gave one who left a higher risk than one who stayed ${percent(own)} of the time, and ${baseline} did ${percent(other)}.`;
    },
  ],
  prices: [
    'Prices',
    (score, rows) => {
      const { own, other, baseline } = score('mae');
      const unit = rows[0]?.currency === 'XXX' ? '' : ` ${rows[0]?.currency}`;
      const inputs = rows
        .filter(
          ({ metric, value, baseline_value: all }) =>
            metric?.startsWith('mae_without_') && Number(value) > Number(all) * 1.01,
        )
        .sort((a, b) => Number(b.value) - Number(a.value))
        .map(({ metric }) => metric?.replace('mae_without_', ''));
      const most = inputs.length > 0 ? ` What matters most: ${inputs.join(', then ')}.` : '';
      return `It missed a line's value by ${own.toFixed(2)}${unit} on average, and ${baseline} by ${other.toFixed(2)}.${most}`;
    },
  ],
  recommendations: [
    'Recommendations',
    (score) => {
      const { own, other, baseline } = score('hit_rate_at_10');
      return `A product hidden from an order was among its ten offers ${percent(own)} of the time, and among ${baseline} ${percent(other)}.`;
    },
  ],
};

/** Each model's score against its baseline, in plain words. */
export function verdictsOf(scores: readonly ScoreRow[]): Verdict[] {
  return Object.entries(WORDS).flatMap(([model, [title, say]]) => {
    const rows = scores.filter((row) => row.model === model);
    if (!rows[0]) return [];
    const { used, note } = rows[0];
    if (used === 'none') return { title, used, text: `Skipped: ${note}.` };
    const score: Scores = (metric) => {
      const row = rows.find((own) => own.metric === metric);
      return { own: Number(row?.value), other: Number(row?.baseline_value), baseline: row?.baseline ?? '' };
    };
    return {
      title,
      used,
      text: `${say(score, rows)}${used === 'baseline' ? ' The model is no better here, so the simple method is used.' : ''}`,
    };
  });
}

/** What the models knew. */
export function basisOf([row]: readonly ScoreRow[]): string {
  const market = row?.top_country
    ? ` ${percent(Number(row.top_country_share))} of the lines with a country are from ${row.top_country}.`
    : '';
  return `Trained on sales before ${row?.as_of}, and first scored on the latest of them without having seen those.${market}`;
}
