"""The peers' AUC and Brier score on which customers place no order in the 90 days from the split."""
import numpy as np
import pandas as pd
from lifetimes import BetaGeoFitter
from lifetimes.utils import summary_data_from_transaction_data
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import brier_score_loss, roc_auc_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from retail import SPLIT, read_sales

QUARTER = pd.Timedelta(days=90)
sales = read_sales()


def customers_at(day):
    """The features of the customers who ordered in the year before a day, and whether each then churned."""
    past = sales[sales["at"] < day].groupby(["customer", "order"]).agg(at=("at", "min"), revenue=("revenue", "sum"))
    past = past.reset_index()
    age = (day - past["at"]).dt.total_seconds() / 86400
    past = past.assign(age=age, quarter=age <= 90, year=age <= 365, season=age.between(275, 365))
    features = past.groupby("customer").agg(
        recency=("age", "min"), tenure=("age", "max"), orders=("age", "size"), spend=("revenue", "sum"),
        quarter=("quarter", "sum"), year=("year", "sum"), season=("season", "sum"),
    ).query("recency <= 365")
    returning = sales[(sales["at"] >= day) & (sales["at"] < day + QUARTER)].customer
    return np.log1p(features), ~features.index.isin(returning)


train, train_churned = customers_at(SPLIT - QUARTER)
test, churned = customers_at(SPLIT)
print(f"{len(test)} customers, of whom {churned.sum()} churned")
print(f"Days since the last order: AUC {roc_auc_score(churned, test.recency):.3f}")

models = {
    "Logistic regression": make_pipeline(StandardScaler(), LogisticRegression()),
    "Random forest": RandomForestClassifier(300, min_samples_leaf=20, random_state=0),
}
for name, model in models.items():
    risk = model.fit(train, train_churned).predict_proba(test)[:, 1]
    print(f"{name}: AUC {roc_auc_score(churned, risk):.3f}, Brier {brier_score_loss(churned, risk):.3f}")

known = sales[sales["at"] < SPLIT].dropna(subset="customer")
summary = summary_data_from_transaction_data(known, "customer", "at", observation_period_end=SPLIT, freq="D")
model = BetaGeoFitter(0.001).fit(summary.frequency, summary.recency, summary["T"])
scored = summary.loc[test.index]
expected_orders = model.predict(90, scored.frequency, scored.recency, scored["T"]).fillna(0)
print(f"BG/NBD: AUC {roc_auc_score(churned, -expected_orders):.3f}")
