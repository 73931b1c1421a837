import { shipments } from '../../support/feeds.js';
import { lakeOf } from '../../support/lake.js';

const lines = (...rows) => `${rows.join('\n')}\n`;

/**
 * A small chain, in pounds. North sold 25 + 10 + 20 and, on a mistyped date, 10. South sold 30 + 5 + 7, and its order 1 has
 * the same number and day as North's. An order of 10 names no store, and one of 100 came without items. North refunded 5.
 * That makes 217 in 9 orders, and 212 after returns.
 */
const POUNDS = {
  'sales.csv': lines(
    'Order ID,SKU,Product Name,Quantity,Unit Price,Line Total,Order Date,Customer ID,Store,Currency',
    '1,A,Apron,2,10.00,20.00,2024-03-01,c1,North,GBP',
    '1,B,Bowl,1,5.00,5.00,2024-03-01,c1,North,GBP',
    '2,A,Apron,1,10.00,10.00,2024-03-02,c2,North,GBP',
    '3,B,Bowl,4,5.00,20.00,2024-04-01,c1,North,GBP',
    '7,A,Apron,1,10.00,10.00,2052-03-01,c2,North,GBP',
    '1,A,Apron,3,10.00,30.00,2024-03-01,c3,South,GBP',
    '4,B,Bowl,1,6.00,5.00,2024-04-02,c3,South,GBP',
    '8,C,Cheese,0.35,20.00,7.00,2024-04-02,c2,South,GBP',
    '5,A,Apron,1,10.00,10.00,2024-04-03,,,GBP',
  ),
  'orders.csv': lines('Order ID,Order Date,Customer ID,Order Total,Currency', '6,2024-04-04,c1,100.00,GBP'),
  'refunds.csv': lines(
    'order_id,store,return_ts,refund_amount,currency',
    '1,North,2024-04-05 09:00:00,5.00,GBP',
    '99,North,2024-04-06 09:00:00,3.00,GBP',
  ),
  'shipments.csv': shipments(['1,2024-03-01,S1,DHL', '4,2024-04-02,S2,DHL']),
};

/** A market stall's list, with no prices and no currency: 10 units in 3 orders, of which 2 units came back. */
const NO_PRICES = {
  'stall.csv': lines(
    'Order ID,Product Name,Quantity,Order Date,Customer ID',
    'M1,Egg,1,2024-03-05,m1',
    'M1,Fig,2,2024-03-05,m1',
    'M2,Fig,4,2024-03-06,m2',
    'M3,Jam,3,2024-04-01,m2',
    'M4,Fig,-2,2024-04-02,m2',
  ),
};

export const chainLake = () => lakeOf({ ...POUNDS, ...NO_PRICES }, { highValue: 24 });
