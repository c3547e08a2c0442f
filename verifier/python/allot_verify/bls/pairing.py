"""The ate pairing, e(a point of G1, a point of G2).

Its values are polynomials in w, modulo P, where w⁶ = 1 + i, so that w¹² = 2·w⁶ − 2. Each is a list of 12
coefficients, with the constant term first. A point (x, y) of G2 stands for (x / w², y / w³) on the curve of G1.
"""

from .constants import ORDER, PARAMETER, P
from .points import add, negated, slope

ONE = [1] + [0] * 11


def multiply(first, second):
    product = [0] * 23
    for power, a in enumerate(first):
        if a:
            for total_power, b in enumerate(second, power):
                product[total_power] += a * b
    for power in range(22, 11, -1):
        product[power - 6] += 2 * product[power]
        product[power - 12] -= 2 * product[power]
    return [coefficient % P for coefficient in product[:12]]


def raised(base, exponent):
    result = ONE
    for bit in bin(exponent)[2:]:
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, base)
    return result


def line(first, second, at):
    """The line through two points of G2, at a point of G1. It is scaled by w³, which the last power removes."""
    (x, y), (at_x, at_y), rise = first, at, slope(first, second)
    value = [0] * 12
    for power, term in ((0, rise * x - y), (2, -rise * at_x), (3, at_y)):
        # a + b·i is (a − b) + b·w⁶.
        value[power], value[power + 6] = term.a - term.b, term.b
    return value


def miller_loop(g1, g2):
    value, point = ONE, g2
    for bit in bin(PARAMETER)[3:]:
        value = multiply(line(point, point, g1), multiply(value, value))
        point = add(point, point)
        if bit == "1":
            value = multiply(line(point, g2, g1), value)
            point = add(point, g2)
    return value


def pairings_are_equal(left, right):
    """Whether e(*left) = e(*right). No point may be at infinity.

    That is so if the ratio of the two loops, to the power (P⁶ + 1) / ORDER · (P⁶ − 1), is 1. The second factor need not
    be worked out: the power P⁶ turns w into −w, so it gives 1 for just those values, other than 0, with no odd term.
    """
    ratio = multiply(miller_loop(*left), miller_loop(negated(right[0]), right[1]))
    value = raised(ratio, (P**6 + 1) // ORDER)
    return any(value) and not any(value[1::2])
