"""The two ways in which a check ends badly (§8)."""


class Fault(Exception):
    def __init__(self, code, message):
        super().__init__(message)
        self.code, self.message, self.line = code, message, None


class Invalid(Fault):
    """The file breaks a rule, or contradicts what the reader knows."""

    verdict = "invalid"


class CannotCheck(Fault):
    """Nothing is shown either way: the file is unreadable or too new, or the reader's own input is wrong."""

    verdict = "cannot-check"


def require(condition, code, message):
    if not condition:
        raise Invalid(code, message)


def require_of_reader(condition, message):
    if not condition:
        raise CannotCheck("usage", message)
