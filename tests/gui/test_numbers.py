import random

import pytest
from PySide6.QtCore import QLocale

from lotplanner.gui import numbers


@pytest.mark.parametrize(
    ("locale", "text", "value"),
    [
        ("en_GB", "1,250.5", 1250.5),
        ("en_GB", " £1,250 ", 1250),
        ("en_GB", ".5", 0.5),
        ("en_GB", "1.2E+03", 1200),
        ("en_GB", " - ", 0),
        ("en_GB", "  ", None),
        ("de_DE", "1.250", 1250),
        ("de_DE", "1.250,5 €", 1250.5),
        ("fr_FR", "1\N{NO-BREAK SPACE}250,5", 1250.5),
        ("de_CH", "1'250.5", 1250.5),
        ("en_IN", "12,34,567", 1234567),
    ],
)
def test_numbers_are_read_in_the_users_format(locale, text, value):
    QLocale.setDefault(QLocale(locale))
    assert numbers.parse(text) == value


@pytest.mark.parametrize(
    ("locale", "text"),
    [
        ("en_GB", "1,5"),
        ("en_GB", "0,250"),
        ("en_GB", "1.250,5"),
        ("en_GB", "5%"),
        ("en_GB", "nan"),
        ("en_GB", "1_000"),
        ("en_GB", "."),
        ("en_GB", "£"),
        ("de_DE", "1.5"),
        ("de_DE", "03.04.2027"),
        ("fr_FR", "1.5"),
    ],
)
def test_what_could_be_misread_is_refused(locale, text):
    QLocale.setDefault(QLocale(locale))
    with pytest.raises(ValueError, match="is not a number"):
        numbers.parse(text)


@pytest.mark.parametrize("locale", ["en_US", "de_DE", "fr_FR", "de_CH", "sv_SE", "ar_EG", "C"])
def test_what_is_shown_reads_back_the_same(locale):
    QLocale.setDefault(QLocale(locale))
    rng = random.Random(1)
    for _ in range(200):
        value = float(f"{rng.randrange(10**9)}e{rng.randint(-12, 3)}")
        assert numbers.parse(numbers.exact(value)) == numbers.parse(numbers.in_full(value)) == value


def test_costs_and_quantities_are_rounded_for_reading():
    QLocale.setDefault(QLocale("de_DE"))
    assert (numbers.money(1234.5), numbers.money(-1e-9), numbers.show(49.9999999)) == (
        "1.234,50",
        "0,00",
        "50",
    )
