import { type LakeReader, readRows } from '../../query/reader.js';
import { NOT_AVAILABLE } from '../../tables/sql/fragments.js';

/** Numbers each product by its best rank in any currency. */
export const PRODUCT_RANKS = `(
  SELECT sku AS ranked_sku, row_number() OVER (ORDER BY min(rank), sku) AS product_rank FROM gold_top_products GROUP BY sku
)`;

/**
 * Each SKU. One that is no product, such as postage, has a null rank. An inferred category counts only for a product
 * that has none of its own.
 */
export const CATALOGUE = `
  categorized AS (
    SELECT
      product.sku AS product_sku, description AS product_name, brand, product_rank,
      CASE WHEN category = ${NOT_AVAILABLE} THEN coalesce(inferred_category, category) ELSE category END AS product_category,
      category = ${NOT_AVAILABLE} AND inferred_category IS NOT NULL AS is_inferred_category
    FROM gold_dim_product AS product
    LEFT JOIN ${PRODUCT_RANKS} AS ranked ON ranked_sku = product.sku
    LEFT JOIN (SELECT sku, category AS inferred_category FROM gold_product_categories WHERE is_inferred) AS inferred
      ON inferred.sku = product.sku
  ),
  catalogue AS (
    SELECT
      *, dense_rank() OVER (ORDER BY product_category) AS category_number, dense_rank() OVER (ORDER BY brand) AS brand_number
    FROM categorized
  )`;

export interface CatalogueEntry {
  readonly sku: string;
  readonly name: string | null;
  readonly category: string;
  readonly is_inferred: boolean;
}

/** Grouping by numbers is much faster than by texts, so the queries return numbers, and these lists have their texts. */
export interface Catalogue {
  /** The products, at their `product_rank` less 1. */
  readonly products: readonly CatalogueEntry[];
  /** The categories, at their `category_number` less 1, with how many of their SKUs a model has labelled. */
  readonly categories: readonly { readonly name: string; readonly skus: number; readonly inferred: number }[];
  /** The brands, at their `brand_number` less 1. */
  readonly brands: readonly { readonly name: string }[];
}

export async function readCatalogue(reader: LakeReader): Promise<Catalogue> {
  return {
    products: await readRows(
      reader,
      `WITH ${CATALOGUE}
      SELECT product_sku AS sku, product_name AS name, product_category AS category, is_inferred_category AS is_inferred
      FROM catalogue WHERE product_rank IS NOT NULL ORDER BY product_rank`,
    ),
    categories: await readRows(
      reader,
      `WITH ${CATALOGUE}
      SELECT product_category AS name, count(*) AS skus, count(CASE WHEN is_inferred_category THEN 1 END) AS inferred
      FROM catalogue GROUP BY product_category, category_number ORDER BY category_number`,
    ),
    brands: await readRows(reader, 'SELECT DISTINCT brand AS name FROM gold_dim_product ORDER BY 1'),
  };
}
