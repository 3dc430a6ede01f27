"""The two ways a problem can fail."""


class InputError(ValueError):
    """Data that cannot be used. The message names the entry, its value and what is allowed."""


class InfeasibleError(ValueError):
    """Valid data that no plan satisfies. The message gives a reason that can be checked by hand."""
