"""The peers' WAPE on weekly units of the top 100 products, 4 weeks ahead from 6 origins."""
import lightgbm
import numpy as np
from statsforecast import StatsForecast
from statsforecast.models import AutoARIMA, AutoETS, AutoTheta, Naive, SeasonalNaive, WindowAverage

from retail import read_sales

sales = read_sales()
weekly = sales.assign(ds=sales["at"].dt.to_period("W").dt.start_time).query("'2009-12-07' <= ds < '2011-12-05'")
# Products are ranked by their orders before the first origin.
order_counts = weekly.query("ds < '2011-06-20'").groupby("sku").order.nunique()


def by_week_and_sku(rows, column, aggregate):
    return rows.pivot_table(index="ds", columns="sku", values=column, aggfunc=aggregate).asfreq("W-MON").fillna(0)


def statistical_models():
    """One model for each product."""
    units = by_week_and_sku(weekly[weekly.sku.isin(order_counts.nlargest(100).index)], "quantity", "sum")
    series = units.melt(ignore_index=False, var_name="unique_id", value_name="y").reset_index()
    models = [Naive(), SeasonalNaive(52), WindowAverage(8), AutoETS(), AutoTheta(), AutoARIMA()]
    scored = StatsForecast(models, freq="W-MON", n_jobs=2).cross_validation(df=series, h=4, step_size=4, n_windows=6)
    for name in map(str, models):
        print(f"{name}: WAPE {(scored[name] - scored.y).abs().sum() / scored.y.sum():.3f}")


def global_lightgbm():
    """One model for all products. It is trained on the top 600, and scored on the top 100."""
    top = order_counts.nlargest(600).index
    all_units = by_week_and_sku(weekly, "quantity", "sum")
    units = all_units[top].values
    orders = by_week_and_sku(weekly, "order", "nunique")[top].values
    shop = all_units.values.sum(1)

    def mean_between(values, start, end):
        """A mean that starts before the first week is missing, which LightGBM takes as NaN."""
        return values[start:end].mean(0) if start >= 0 else values[0] * np.nan

    def features(origin, ahead):
        level = units[origin - 13:origin].mean(0) + 1
        recent_orders = orders[origin - 13:origin].mean(0)
        last_year = origin + ahead - 52
        product = [f(units[origin - n:origin], axis=0) / level for n in (1, 2, 4, 8, 13) for f in (np.mean, np.median)]
        product += [orders[origin - n:origin].mean(0) / (recent_orders + 1) for n in (2, 4, 8)]
        season = (mean_between(units, last_year - 2, last_year + 3) + 1) / (mean_between(units, origin - 60, origin - 52) + 1)
        product += [np.log(level), recent_orders, season]
        shop_season = mean_between(shop, last_year - 1, last_year + 2) / mean_between(shop, origin - 60, origin - 52)
        shared = [ahead, shop_season, shop[origin - 2:origin].mean() / shop[origin - 13:origin].mean()]
        return np.c_[np.array(product).T, np.tile(shared, (len(level), 1))], level

    error = total = 0
    for origin in range(len(units) - 24, len(units), 4):
        examples = [
            (*features(week, ahead), units[week + ahead])
            for week in range(13, origin) for ahead in range(4) if week + ahead < origin
        ]
        x, level, y = (np.concatenate(part) for part in zip(*examples))
        model = lightgbm.LGBMRegressor(objective="l1", n_estimators=200, learning_rate=0.05, n_jobs=1, verbose=-1)
        model.fit(x, y / level, sample_weight=level)
        for ahead in range(4):
            x, level = features(origin, ahead)
            error += np.abs(np.maximum(model.predict(x), 0) * level - units[origin + ahead])[:100].sum()
            total += units[origin + ahead][:100].sum()
    print(f"LightGBM: WAPE {error / total:.3f}")


if __name__ == "__main__":
    statistical_models()
    global_lightgbm()
