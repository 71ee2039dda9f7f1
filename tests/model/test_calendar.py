from datetime import date

from lotplanner.model import Bucket, Calendar


def test_iso_weeks_cross_the_year():
    calendar = Calendar.dated(Bucket.WEEK, date(2027, 1, 1), 2, week_numbers=True)
    assert calendar.labels == ("2026-W53", "2027-W01")
    assert [calendar.period_of(date(*day)) for day in [(2026, 12, 27), (2027, 1, 3), (2027, 1, 4)]] == [
        -1,
        0,
        1,
    ]


def test_a_window_continues_the_series():
    assert Calendar.dated(Bucket.MONTH, date(2026, 11, 30), 2).window(1, 2).labels == ("2026-12", "2027-01")
    assert Calendar(("Wk 08", "Wk 09")).window(1, 3).labels == ("Wk 09", "Wk 10", "Wk 11")
    assert Calendar(("Spring", "Summer")).window(0, 3).labels == ("Spring", "Summer", "P3")
