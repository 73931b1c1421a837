"""Reads Online Retail II for the peers' scripts, and keeps the sales that Basketlake's standard policy keeps."""
import sys
import warnings

import pandas as pd

warnings.filterwarnings("ignore")

# The first day of the holdout for churn, line values and recommendations.
SPLIT = pd.Timestamp("2011-09-10")


def read_sales():
    """Reads the CSV file, plain or gzipped, that the first argument names."""
    if len(sys.argv) != 2:
        sys.exit(f"usage: python {sys.argv[0]} ONLINE_RETAIL_II_CSV")
    names = "order sku text quantity at price customer country".split()
    rows = pd.read_csv(sys.argv[1], names=names, header=0, dtype={"order": str, "sku": str}, parse_dates=["at"])
    rows = rows.drop_duplicates()
    sales = rows[(rows.quantity > 0) & (rows.price > 0) & ~rows.order.str.startswith("C")]
    return sales.assign(revenue=sales.quantity * sales.price)
