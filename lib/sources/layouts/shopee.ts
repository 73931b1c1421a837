import type { Layout, Traits } from '../feed.js';
import { sales } from '../feeds/sales.js';

type Headers = Record<
  'order_id' | 'ordered_at' | 'order_status' | 'sku' | 'description' | 'unit_price' | 'quantity' | 'customer_id',
  string[]
> & {
  /** The shop's own voucher, which is repeated on each line. Shopee repays its own vouchers, so they are no discount. */
  order_discount: string[];
  returned_quantity?: string[];
};

/** Shopee's order export has the same columns in every country, in that country's language. */
function shopee(country: string, headers: Headers, traits: Traits, mark: string[] = headers.unit_price): Layout {
  return {
    name: `shopee-${country}`,
    feed: sales,
    marks: [headers.order_id, headers.ordered_at, headers.unit_price, mark],
    headers: { returned_quantity: ['Returned quantity'], ...headers },
    // The other fifty columns are fees, shipping and the buyer's address.
    unused: /./,
    isComplete: true,
    hasRowPerItem: true,
    hasWholeOrders: true,
    ...traits,
  };
}

const ENGLISH: Headers = {
  order_id: ['Order ID'],
  ordered_at: ['Order Creation Date'],
  order_status: ['Order Status'],
  sku: ['SKU Reference No.'],
  description: ['Product Name'],
  unit_price: ['Deal Price'],
  quantity: ['Quantity'],
  customer_id: ['Username (Buyer)'],
  order_discount: ['Seller Voucher', 'Discount Voucher Amount Sponsored by Seller'],
};

const VIETNAMESE: Headers = {
  order_id: ['Mã đơn hàng'],
  ordered_at: ['Ngày đặt hàng'],
  order_status: ['Trạng Thái Đơn Hàng'],
  sku: ['SKU phân loại hàng'],
  description: ['Tên sản phẩm'],
  unit_price: ['Giá ưu đãi'],
  quantity: ['Số lượng'],
  customer_id: ['Người Mua'],
  order_discount: ['Mã giảm giá của Shop'],
  returned_quantity: ['Số lượng sản phẩm được hoàn trả', 'Returned quantity'],
};

const INDONESIAN: Headers = {
  order_id: ['No. Pesanan'],
  ordered_at: ['Waktu Pesanan Dibuat'],
  order_status: ['Status Pesanan'],
  sku: ['Nomor Referensi SKU'],
  description: ['Nama Produk'],
  unit_price: ['Harga Setelah Diskon'],
  quantity: ['Jumlah'],
  customer_id: ['Username (Pembeli)'],
  order_discount: ['Voucher Ditanggung Penjual'],
};

const THAI: Headers = {
  order_id: ['หมายเลขคำสั่งซื้อ'],
  ordered_at: ['วันที่ทำการสั่งซื้อ'],
  order_status: ['สถานะการสั่งซื้อ'],
  sku: ['เลขอ้างอิง SKU (SKU Reference No.)'],
  description: ['ชื่อสินค้า'],
  unit_price: ['ราคาขาย'],
  quantity: ['จำนวน'],
  customer_id: ['ชื่อผู้ใช้ (ผู้ซื้อ)'],
  order_discount: ['โค้ดส่วนลดชำระโดยผู้ขาย'],
  returned_quantity: ['จำนวนที่ส่งคืน', 'Returned quantity'],
};

const PORTUGUESE: Headers = {
  order_id: ['ID do pedido'],
  ordered_at: ['Data de criação do pedido'],
  order_status: ['Status do pedido'],
  sku: ['Número de referência SKU'],
  description: ['Nome do Produto'],
  unit_price: ['Preço acordado'],
  quantity: ['Quantidade'],
  customer_id: ['Nome de usuário (comprador)'],
  order_discount: ['Cupom do vendedor'],
};

const CHINESE: Headers = {
  order_id: ['訂單編號'],
  ordered_at: ['訂單成立日期'],
  order_status: ['訂單狀態'],
  sku: ['商品選項貨號'],
  description: ['商品名稱'],
  unit_price: ['商品活動價格'],
  quantity: ['數量'],
  customer_id: ['買家帳號'],
  order_discount: ['賣家負擔優惠券', '賣場優惠券'],
};

export const SHOPEE: readonly Layout[] = [
  shopee('vn', VIETNAMESE, { currency: 'VND' }),
  // Rupiah are written as 35.000, which no value of the file could tell from a decimal point.
  shopee('id', INDONESIAN, { currency: 'IDR', decimalMarks: { unit_price: ',', order_discount: ',' } }),
  shopee('th', THAI, { currency: 'THB' }),
  shopee('br', PORTUGUESE, { currency: 'BRL' }),
  shopee('tw', CHINESE, { currency: 'TWD' }),
  shopee('ph', ENGLISH, { currency: 'PHP' }, ['Seller Voucher(PHP)']),
  // Malaysia and Singapore have the same headers, so their currency comes from the settings.
  shopee('en', ENGLISH, {}),
];
