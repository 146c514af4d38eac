"""scikit-learn's conventions for parameters, without the dependency."""

import reprlib
from collections.abc import Iterator, Mapping
from typing import Any, Self

from stratviz.options import Declaration, no_such_setting


class Parameters:
    """Each parameter is an attribute that is checked when it is set, and kept as it was given."""

    @classmethod
    def _declared(cls) -> Mapping[str, Declaration]:
        raise NotImplementedError

    def __setattr__(self, name: str, value: Any) -> None:
        if declaration := self._declared().get(name):
            value = list(value) if isinstance(value, Iterator) else value
            declaration.clean(name, value)
        super().__setattr__(name, value)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Every parameter by name. `deep` is there for scikit-learn, and changes nothing."""
        return {name: getattr(self, name) for name in self._declared()}

    def set_params(self, **params: Any) -> Self:
        """Set parameters by name, and return the object itself. If one is refused, none changes."""
        params = {name: list(value) if isinstance(value, Iterator) else value for name, value in params.items()}
        for name, value in params.items():
            if name not in self._declared():
                raise no_such_setting(name)
            self._declared()[name].clean(name, value)
        for name, value in params.items():
            setattr(self, name, value)
        return self

    def _changes(self) -> list[str]:
        """The parameters that differ from their defaults, as they would be typed."""
        values = ((name, each.clean(name, getattr(self, name)), each) for name, each in self._declared().items())
        return [f"{name}={reprlib.repr(value)}" for name, value, each in values if value != each.default]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(self._changes())})"
