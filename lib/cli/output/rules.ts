import { counted, percent, printable } from '../../common/text.js';
import type { Offer, Recommendations } from '../../query/recommend.js';
import type { Rule } from '../../query/rules.js';
import { tellWithCodes } from './messages.js';

export function ruleSentence({ antecedent_names, consequent_name, confidence, lift, baskets }: Rule): string {
  const times = Number(lift.toFixed(lift < 10 ? 1 : 0));
  return printable(
    `${percent(confidence)} of orders with ${antecedent_names.join(' and ')} also have ${consequent_name}, ` +
      `${times} times the usual rate (${counted(baskets, 'order')}).`,
  );
}

export function printRecommendations({ offers, unknown }: Recommendations, asJson: boolean | undefined): void {
  if (unknown.length > 0) {
    const message = `the lake has no product ${unknown.join(', ')}. The SKUs are in gold_top_products.`;
    tellWithCodes([{ level: 'warning', code: 'unknown_product', message }], asJson);
  }
  if (offers.length === 0) {
    const message =
      'No rule starts from this cart. Rules cover the products that sell often; for the whole catalogue, run "models".';
    tellWithCodes([{ level: 'note', code: 'no_recommendation', message }], asJson);
  }
  if (asJson) {
    console.log(JSON.stringify(offers));
    return;
  }
  offers.forEach((offer, index) => {
    console.log(`${String(index + 1).padStart(2)}. ${printable(`${offer.consequent}  ${offer.consequent_name}`)}`);
    if (hasRule(offer)) console.log(`    ${ruleSentence(offer)}`);
  });
}

const hasRule = (offer: Offer): offer is Rule => offer.antecedent !== undefined;
