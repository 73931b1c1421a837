import { type Product, productNamed } from './products.js';

/**
 * Products that are bought together. A bundle follows its lead product's season, and earlier extras are likelier than
 * later ones.
 */
export interface Bundle {
  readonly weight: number;
  readonly lead: Product;
  readonly extras: readonly Product[];
}

function bundle(weight: number, lead: string, ...extras: string[]): Bundle {
  return { weight, lead: productNamed(lead), extras: extras.map(productNamed) };
}

/** No bundle has more than four products, so each adds at most 15 frequent itemsets. */
export const BUNDLES: readonly Bundle[] = [
  bundle(9, 'Sage Stoneware Teapot', 'Sage Cup and Saucer', 'Sage Milk Jug', 'Breakfast Loose Tea 125g'),
  bundle(4, 'Ink Blue Stoneware Teapot', 'Ink Blue Cup and Saucer', 'Ink Blue Milk Jug'),
  bundle(6, 'Oatmeal Dinner Plate', 'Oatmeal Side Plate', 'Oatmeal Pasta Bowl'),
  bundle(3, 'Ribbed Glass Carafe', 'Ribbed Glass Tumbler'),
  bundle(4, 'Slate Cheese Board', 'Cheese Knives, Set of 3', 'Spiced Pear Chutney'),
  bundle(7, 'Glass Cafetière', 'House Roast Coffee Beans 250g', 'Hand Coffee Grinder'),
  bundle(5, 'Springform Cake Tin 9"', 'Wire Cooling Rack', 'Palette Knife'),
  bundle(6, 'Rattan Proving Basket', 'Dough Scraper', 'Bread Scoring Blade'),
  bundle(4, 'Oak Salt Mill', 'Oak Pepper Mill'),
  bundle(4, 'Hare Apron', 'Hare Oven Gloves', 'Hare Tea Towel'),
  bundle(4, 'Jam Jars, Set of 6', 'Jam Jar Labels', 'Wide Jam Funnel'),
  bundle(4, 'Ochre Cushion Cover', 'Feather Cushion Pad 18"'),
  bundle(3, 'Knitted Hot Water Bottle', 'Wool Bed Socks'),
  bundle(5, 'Brass Candlestick', 'Ivory Dinner Candles, Box of 6', 'Candle Snuffer', 'Long Matches in a Jar'),
  bundle(5, 'Flax Waffle Bath Towel', 'Flax Waffle Hand Towel', 'Flax Waffle Face Cloth'),
  bundle(4, 'Lavender Hand Wash', 'Lavender Hand Cream'),
  bundle(6, 'Ash Hand Trowel', 'Ash Hand Fork', 'Gardening Gloves, Medium'),
  bundle(3, 'Terracotta Pot 6"', 'Terracotta Saucer 6"', 'Basil Seeds'),
  bundle(3, 'Hanging Bird Feeder', 'Wild Bird Mix 2kg'),
  bundle(4, 'Willow Picnic Hamper', 'Checked Picnic Blanket', 'Enamel Picnic Plates, Set of 4'),
  bundle(3, 'Brass Fountain Pen', 'Bottled Ink, Midnight', 'Fern Clothbound Notebook'),
  bundle(7, 'Fern Wrapping Paper', 'Cotton Ribbon 5m', 'Kraft Gift Tags', 'Fern Greeting Card'),
  bundle(5, 'Copper Wire Tree Lights', 'Amber Glass Bauble', 'Straw Tree Star'),
  bundle(3, 'Noël Door Wreath', 'Wreath Hanger'),
];
