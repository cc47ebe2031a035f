"""Exact numbers in and out. Text goes straight to a rational, never through a float."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import lcm
from numbers import Rational
from typing import Any, Literal

from exactmolp.model.errors import InputError, quoted
from exactmolp.model.limits import MAX_DIGITS, MAX_EXPONENT

Exact = int | Fraction
Floats = Literal["decimal", "binary"]

ZERO = Fraction(0)
ONE = Fraction(1)

_DECIMAL = re.compile(r"([+-]?)([0-9]*+)(?:\.([0-9]*+))?(?:[eEdD]([+-]?)([0-9]++))?")
_INFINITY = re.compile(r"([+-]?)(?:inf|infinity|oo|∞)", re.IGNORECASE)
# CPython's limit on int/str conversion is the host's to set, and is never below 640 digits.
_SAFE_DIGITS = 600
_SAFE_BITS = 1990


def parse_number(text: str) -> Fraction:
    """Read `12`, `-.5`, `1.5e3`, `1.5D2` or a quotient of two of these."""
    top, slash, bottom = text.replace("−", "-").partition("/")
    numerator, denominator = _parse_decimal(top.strip(), text)
    if slash:
        divisor, scale = _parse_decimal(bottom.strip(), text)
        if not divisor:
            raise InputError(f"{quoted(text)} divides by zero")
        numerator, denominator = numerator * scale, denominator * divisor
    return Fraction(numerator) if denominator == 1 else Fraction(numerator, denominator)


def _parse_decimal(part: str, text: str) -> tuple[int, int]:
    match = _DECIMAL.fullmatch(part)
    if not match or not (match[2] or match[3]):
        raise InputError(f"{quoted(text)} is not a number")
    sign, whole, decimals, exponent_sign, exponent = match.groups("")
    if len(whole) + len(decimals) > MAX_DIGITS:
        raise InputError(f"{quoted(text)} has more than {MAX_DIGITS:,} digits, which is the limit")
    exponent = exponent.lstrip("0") or "0"
    if len(exponent) > _SAFE_DIGITS or int(exponent) > MAX_EXPONENT:
        raise InputError(f"the exponent of {quoted(text)} is past the limit of {MAX_EXPONENT:,}")
    digits = _parse_digits(whole + decimals)
    if sign == "-":
        digits = -digits
    shift = int(exponent_sign + exponent) - len(decimals)
    return (digits * 10**shift, 1) if shift >= 0 else (digits, 10**-shift)


def _parse_digits(digits: str) -> int:
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    return _parse_digits(digits[:-half]) * _power_of_ten(half) + _parse_digits(digits[-half:])


@lru_cache(maxsize=256)
def _power_of_ten(exponent: int) -> int:
    power: int = 10**exponent
    return power


def to_fraction(value: Any, floats: Floats = "decimal") -> Fraction:
    """Convert any kind of finite number. A float is the shortest decimal that prints it."""
    if type(value) is Fraction:
        return value
    if isinstance(value, bool):
        raise InputError(f"{value} is not a number")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal):
        return parse_number(str(value))
    if getattr(value, "is_Float", False):  # SymPy
        return _from_sympy_float(value, floats)
    if not hasattr(value, "as_integer_ratio"):
        raise InputError(f"{quoted(value)} is not a rational number")
    try:
        numerator, denominator = value.as_integer_ratio()
    except (OverflowError, ValueError):
        raise InputError(f"{quoted(value)} is not a finite number") from None
    if floats == "binary":
        return Fraction(int(numerator), int(denominator))
    # gmpy2 prints a double with 17 digits, which is not the shortest form.
    is_double = getattr(value, "precision", None) == 53 and float(value) == value
    return parse_number(repr(float(value)) if is_double else str(value))


def _from_sympy_float(value: Any, floats: Floats) -> Fraction:
    negative, mantissa, exponent, _ = value._mpf_
    if floats == "binary":
        return (-1 if negative else 1) * int(mantissa) * Fraction(2) ** int(exponent)
    is_double = value._prec == 53 and abs(exponent) < 900
    return parse_number(repr(float(value)) if is_double else str(value))


def infinite_sign(value: Any) -> int:
    """+1 or -1 if the value is an infinity of any library, or spells one; otherwise 0."""
    if isinstance(value, Rational):
        return 0
    if not isinstance(value, str) and not hasattr(value, "__float__"):
        return 0
    match = _INFINITY.fullmatch(str(value).strip().replace("−", "-"))
    return 0 if not match else -1 if match[1] == "-" else 1


def common_denominator(values: Iterable[Exact]) -> tuple[list[int], int]:
    """The values as integers over their least common denominator."""
    ratios = [value.as_integer_ratio() for value in values]
    denominators = {denominator for _, denominator in ratios}
    common = 1
    for denominator in sorted(denominators, reverse=True):
        if common % denominator:
            common = lcm(common, denominator)
    factor = {denominator: common // denominator for denominator in denominators}
    return [numerator * factor[denominator] for numerator, denominator in ratios], common


def exact_text(value: Exact) -> str:
    """The whole number, as an integer or `p/q`, however long."""
    numerator, denominator = value.as_integer_ratio()
    text = "-" * (numerator < 0) + _digits(abs(numerator))
    return text if denominator == 1 else f"{text}/{_denominator_digits(denominator)}"


def _digits(number: int) -> str:
    if number.bit_length() <= _SAFE_BITS:
        return str(number)
    half = number.bit_length() * 3 // 20
    high, low = divmod(number, _power_of_ten(half))
    return _digits(high) + _digits(low).zfill(half)


# The numbers of one answer share a few long denominators.
_denominator_digits = lru_cache(maxsize=64)(_digits)


def decimal_text(value: Exact, digits: int = 6) -> str:
    """The value rounded to that many significant digits, at any magnitude."""
    if not value:
        return "0"
    numerator, denominator = (value if value > 0 else -value).as_integer_ratio()
    # This guess at log10 is too low by at most 3.
    exponent = (numerator.bit_length() - denominator.bit_length()) * 301_029_996 // 10**9 - 2
    while True:
        shift = digits - 1 - exponent
        top, bottom = numerator * 10 ** max(shift, 0), denominator * 10 ** max(-shift, 0)
        rounded = (2 * top + bottom) // (2 * bottom)
        if rounded < 10**digits:
            break
        exponent += 1
    sign, figures = "-" * (value < 0), str(rounded).rstrip("0")
    if -5 <= exponent < max(digits, 10):
        return sign + format(Decimal(f"{figures}e{exponent - len(figures) + 1}"), "f")
    return f"{sign}{figures[0]}{'.' * (len(figures) > 1)}{figures[1:]}e{exponent:+d}"


def short_text(value: Exact, width: int = 40) -> str:
    """The exact number if it fits the width, or else a decimal marked with `≈`."""
    numerator, denominator = value.as_integer_ratio()
    if numerator.bit_length() + denominator.bit_length() <= 4 * width:
        text = exact_text(value)
        if len(text) <= width:
            return text
    return f"≈{decimal_text(value, 10)}"


def described(value: Exact) -> str:
    """A number for a sentence: `3`, `1/3 (0.333333)`, or a decimal if it is long."""
    text = short_text(value)
    return f"{text} ({decimal_beside(value)})" if "/" in text else text


def decimal_beside(value: Exact) -> str:
    """Six digits, or up to ten if that makes the decimal exact."""
    longer = decimal_text(value, 10)
    return longer if "e" not in longer and Fraction(longer) == value else decimal_text(value)
