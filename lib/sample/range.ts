import type { Category } from './categories.js';
import type { Season } from './seasons.js';

/** Each variant is a product of its own, with the variant in place of the `*` in the name. */
type Family = readonly [name: string, pounds: number, variants?: readonly string[]];

/** Products that share a category and a season. */
export interface Shelf {
  readonly category: Category;
  readonly season: Season;
  /** Whether customers buy several at a time, and buy them again. */
  readonly isConsumable?: true;
  readonly families: readonly Family[];
}

const GLAZES = ['Sage', 'Oatmeal', 'Ink Blue', 'Rust'];
const CLOTHS = ['Flax', 'Charcoal', 'Ochre', 'Moss'];
const SCENTS = ['Fig Leaf', 'Sea Salt', 'Woodsmoke', 'Quince', 'Crème Brûlée'];
const HERBS = ['Lavender', 'Rosemary', 'Bergamot'];
const WOODS = ['Oak', 'Beech', 'Walnut'];
const METALS = ['Brass', 'Copper', 'Zinc'];
const PRINTS = ['Hare', 'Fern', 'Puffin', 'Damson'];

export const SHELVES: readonly Shelf[] = [
  {
    category: 'Tableware',
    season: 'steady',
    families: [
      ['* Stoneware Teapot', 28, GLAZES],
      ['* Cup and Saucer', 11.5, GLAZES],
      ['* Milk Jug', 9.5, GLAZES],
      ['* Dinner Plate', 12, GLAZES],
      ['* Side Plate', 8, GLAZES],
      ['* Pasta Bowl', 11, GLAZES],
      ['* Breakfast Mug', 10.5, PRINTS],
      ['* Linen Napkins, Set of 4', 18, CLOTHS],
      ['* Linen Tablecloth', 54, CLOTHS],
      ['Ribbed Glass Carafe', 19],
      ['Ribbed Glass Tumbler', 5.5],
      ['Slate Cheese Board', 22],
      ['Cheese Knives, Set of 3', 17.5],
    ],
  },
  {
    category: 'Kitchen',
    season: 'steady',
    families: [
      ['Glass Cafetière', 24],
      ['Hand Coffee Grinder', 32],
      ['Springform Cake Tin *', 13.5, ['7"', '9"']],
      ['Wire Cooling Rack', 7.5],
      ['Palette Knife', 6.5],
      ['Rattan Proving Basket', 14],
      ['Dough Scraper', 4.5],
      ['Bread Scoring Blade', 8],
      ['* Salt Mill', 19.5, WOODS],
      ['* Pepper Mill', 19.5, WOODS],
      ['* Chopping Board', 26, WOODS],
      ['* Apron', 21, PRINTS],
      ['* Oven Gloves', 15, PRINTS],
      ['* Tea Towel', 8.5, PRINTS],
      ['Cast Iron Skillet 10"', 38],
      ['Enamel Casserole, *', 79, ['Cream', 'Bottle Green']],
    ],
  },
  {
    category: 'Kitchen',
    season: 'harvest',
    families: [
      ['Jam Jars, Set of 6', 10.5],
      ['Jam Jar Labels', 3.25],
      ['Wide Jam Funnel', 6],
      ['Preserving Pan', 44],
    ],
  },
  {
    category: 'Pantry',
    season: 'steady',
    isConsumable: true,
    families: [
      ['* Loose Tea 125g', 5.75, ['Breakfast', 'Earl Grey', 'Peppermint', 'Smoked Black']],
      ['* Coffee Beans 250g', 8.25, ['House Roast', 'Dark Roast', 'Decaf']],
      ['* Jam', 4.5, ['Damson', 'Gooseberry', 'Rhubarb and Ginger']],
      ['* Shortbread', 4.95, ['Butter', 'Lemon']],
      ['* Chutney', 4.75, ['Spiced Pear', 'Red Onion']],
      ['Heather Honey', 7.5],
    ],
  },
  {
    category: 'Home',
    season: 'steady',
    families: [
      ['* Cushion Cover', 19, CLOTHS],
      ['Feather Cushion Pad 18"', 9],
      ['* Photo Frame 5" x 7"', 14.5, WOODS],
      ['* Bud Vase', 9.95, GLAZES],
      ['* Coat Hook', 6.5, METALS],
      ['Seagrass Basket, *', 23, ['Round', 'Oval', 'Lidded']],
      ['* Table Lamp', 68, WOODS],
      ['Pleated Lampshade', 27],
      ['Jute Hall Runner', 95],
    ],
  },
  {
    category: 'Home',
    season: 'winter',
    families: [
      ['* Lambswool Throw', 64, CLOTHS],
      ['Knitted Hot Water Bottle', 18.5],
      ['Wool Bed Socks', 13],
      ['* Draught Excluder', 24, PRINTS],
    ],
  },
  {
    category: 'Candles',
    season: 'winter',
    families: [
      ['* Scented Candle', 16, SCENTS],
      ['* Reed Diffuser', 22, SCENTS],
      ['* Candlestick', 15.5, METALS],
      ['* Dinner Candles, Box of 6', 7.95, ['Ivory', 'Beeswax', 'Claret']],
      ['Candle Snuffer', 7],
      ['Long Matches in a Jar', 5.5],
    ],
  },
  {
    category: 'Bath',
    season: 'steady',
    families: [
      ['* Waffle Bath Towel', 25, CLOTHS],
      ['* Waffle Hand Towel', 12.5, CLOTHS],
      ['* Waffle Face Cloth', 4.5, CLOTHS],
      ['* Soap Dish', 7.5, GLAZES],
    ],
  },
  {
    category: 'Bath',
    season: 'gifting',
    isConsumable: true,
    families: [
      ['* Hand Wash', 9.5, HERBS],
      ['* Hand Cream', 10.5, HERBS],
      ['* Soap Bar', 4.25, HERBS],
      ['* Bath Salts', 8.95, HERBS],
    ],
  },
  {
    category: 'Garden',
    season: 'spring',
    families: [
      ['Ash Hand Trowel', 13.5],
      ['Ash Hand Fork', 13.5],
      ['Gardening Gloves, *', 11, ['Small', 'Medium', 'Large']],
      ['* Watering Can', 34, METALS],
      ['Terracotta Pot *', 6.5, ['5"', '6"']],
      ['Terracotta Saucer *', 2.95, ['5"', '6"']],
      ['Wooden Seed Tray', 8.5],
      ['Slate Plant Markers', 6.25],
      ['Bypass Secateurs', 23],
    ],
  },
  {
    category: 'Garden',
    season: 'spring',
    isConsumable: true,
    families: [['* Seeds', 2.75, ['Sweet Pea', 'Basil', 'Cornflower', 'Tomato', 'Sunflower', 'Wild Meadow']]],
  },
  {
    category: 'Garden',
    season: 'steady',
    families: [
      ['Hanging Bird Feeder', 15],
      ['Wild Bird Mix 2kg', 6.5],
      ['* Nest Box', 19, ['Wren', 'Robin']],
    ],
  },
  {
    category: 'Outdoor Living',
    season: 'summer',
    families: [
      ['Willow Picnic Hamper', 58],
      ['Checked Picnic Blanket', 36],
      ['Enamel Picnic *, Set of 4', 21, ['Plates', 'Beakers', 'Bowls']],
      ['* Storm Lantern', 26, METALS],
      ['Citronella Pillar Candle', 7.5],
      ['* Striped Deckchair', 72, ['Navy', 'Coral', 'Lemon']],
      ['Solar Festoon Lights', 32],
      ['Steel Fire Bowl 24"', 129],
    ],
  },
  {
    category: 'Gifts & Stationery',
    season: 'gifting',
    families: [
      ['* Clothbound Notebook', 12, PRINTS],
      ['Brass Fountain Pen', 29],
      ['Bottled Ink, *', 7.5, ['Midnight', 'Sepia']],
      ['* Jigsaw, 500 Pieces', 15, ['Harbour', 'Allotment', 'Night Sky']],
      ['* Canvas Tote', 13, PRINTS],
      ['Wooden Flower Press', 19.5],
    ],
  },
  {
    category: 'Gifts & Stationery',
    season: 'gifting',
    isConsumable: true,
    families: [
      ['* Greeting Card', 2.95, PRINTS],
      ['* Wrapping Paper', 3.5, PRINTS],
      ['Cotton Ribbon 5m', 2.5],
      ['Kraft Gift Tags', 2.25],
    ],
  },
  {
    category: 'Christmas',
    season: 'christmas',
    families: [
      ['* Glass Bauble', 4.95, ['Amber', 'Frosted', 'Ruby', 'Pine Green']],
      ['Felt * Decoration', 5.5, ['Fox', 'Owl', 'Sprout', 'Polar Bear']],
      ['Straw Tree Star', 11],
      ['Copper Wire Tree Lights', 16.5],
      ['Noël Door Wreath', 39],
      ['Wreath Hanger', 6],
      ['* Knitted Stocking', 17, ['Red', 'Cream']],
      ['Linen Advent Calendar', 34],
      ['Mulling Spices', 4.25],
    ],
  },
];
