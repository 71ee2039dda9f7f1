from tests.gui.results.week import Week


def test_a_week_from_new_demand_to_rolling_forward(window, user, tmp_path):
    Week(window, user, tmp_path, seconds=2).walk()
