"""Plans and summaries, for learning in several places or on several days."""

from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._call import Call, Data


@dataclass(frozen=True, init=False)
class Plan:
    """How to read documents. Summaries that are made under one plan can be merged."""

    _text: str = field(repr=False)

    def __init__(self, text: str) -> None:
        """Takes the text of a plan's file."""
        _native.check_plan(text)
        object.__setattr__(self, "_text", text)

    @classmethod
    def of(cls, data: Data, /, **flags: Any) -> "Plan":
        """The plan for `data`, as `jsonloom plan` makes it."""
        return cls(Call("plan", flags).data(data).run().decode())

    def fold(self, data: Data, /, **flags: Any) -> "Summary":
        """The summary of `data` under this plan, as `jsonloom fold` makes it."""
        return Summary(Call("fold", {"plan": self, **flags}).data(data).run().decode())

    def to_json(self) -> str:
        """The text of its file."""
        return self._text


@dataclass(frozen=True, init=False)
class Summary:
    """The counts of some documents under a plan. `a + b` is the summary of both."""

    _text: str = field(repr=False)
    #: How many documents it stands for.
    documents: int

    def __init__(self, text: str, *others: str) -> None:
        """Takes the text of a summary's file, or merges those of several."""
        merged, documents = _native.merge(text, others)
        object.__setattr__(self, "_text", merged + "\n")
        object.__setattr__(self, "documents", documents)

    def merge(self, *others: "Summary") -> "Summary":
        """The summary of all their documents. The order makes no difference."""
        return Summary(self._text, *(other._text for other in others))

    def __add__(self, other: "Summary") -> "Summary":
        return self.merge(other) if isinstance(other, Summary) else NotImplemented

    def schema(self, **flags: Any) -> dict[str, Any]:
        """Its schema, as `jsonloom merge` gives it."""
        call = Call("merge", flags)
        call.words.append(call.text("<summary>", self._text.encode()))
        schema: dict[str, Any] = _native.loads(call.run())
        return schema

    def to_json(self) -> str:
        """The text of its file."""
        return self._text
