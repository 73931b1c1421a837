"""The peers' mean absolute error on the revenue of each line from the split on, for products that were sold before."""
import numpy as np
from sklearn.ensemble import HistGradientBoostingRegressor

from retail import SPLIT, read_sales

sales = read_sales()
train = sales[sales["at"] < SPLIT]
median_price = train.groupby("sku").price.median()
test = sales[(sales["at"] >= SPLIT) & sales.sku.isin(median_price.index)]


def features(lines):
    is_british = lines.country == "United Kingdom"
    return np.c_[np.log(lines.sku.map(median_price)), lines.quantity, is_british, lines.customer.isna()]


# The model predicts the logarithm of the price relative to the product's median.
model = HistGradientBoostingRegressor(loss="absolute_error", random_state=0)
model.fit(features(train), np.log(train.price / train.sku.map(median_price)))
prices = {
    "Median price": test.sku.map(median_price),
    "Gradient boosting": test.sku.map(median_price) * np.exp(model.predict(features(test))),
}
print(f"{len(test)} lines")
for name, price in prices.items():
    print(f"{name}: MAE {(price * test.quantity - test.revenue).abs().mean():.3f}")
