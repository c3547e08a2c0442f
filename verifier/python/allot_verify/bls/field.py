"""The numbers a + b·i modulo P, where i² = −1. Those with b = 0 are the ordinary numbers modulo P."""

from .constants import P


def square_root(number):
    """A square root modulo P, or None. P leaves 3 when divided by 4, so one power finds it."""
    root = pow(number, (P + 1) // 4, P)
    return root if (root * root - number) % P == 0 else None


class Fp2:
    __slots__ = ("a", "b")

    def __init__(self, a, b=0):
        self.a, self.b = a % P, b % P

    def __eq__(self, other):
        return (self.a, self.b) == (other.a, other.b)

    def __add__(self, other):
        return Fp2(self.a + other.a, self.b + other.b)

    def __sub__(self, other):
        return Fp2(self.a - other.a, self.b - other.b)

    def __neg__(self):
        return Fp2(-self.a, -self.b)

    def __mul__(self, other):
        return Fp2(self.a * other.a - self.b * other.b, self.a * other.b + self.b * other.a)

    def __truediv__(self, other):
        inverse = pow(other.norm(), -1, P)
        return self * Fp2(other.a * inverse, -other.b * inverse)

    def norm(self):
        return (self.a * self.a + self.b * self.b) % P

    def square_root(self):
        """A root c + d·i, or None. If there is one, c² and −d² are (a ± √norm) / 2, in one order or the other."""
        length = square_root(self.norm())
        if length is None:
            return None
        half = pow(2, -1, P)
        for signed in (length, -length):
            c, d = square_root((self.a + signed) * half), square_root((signed - self.a) * half)
            if c is not None and d is not None:
                for root in (Fp2(c, d), Fp2(c, -d)):
                    if root * root == self:
                        return root
        return None
