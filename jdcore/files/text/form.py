"""How to read the rows of a table."""

from dataclasses import dataclass, field


@dataclass
class Form:
    """The lists of numbers hold positions of columns."""

    delimiter: str
    width: int
    filled: int
    """A row may end after this many cells: the rest are usually empty."""
    forgiving: bool
    """A recorder's events, extra cells and cut last line are no faults, as they would be among matrices."""
    clocks: list[int] = field(default_factory=list)
    words: list[int] = field(default_factory=list)
    spare: list[int] = field(default_factory=list)
    """Usually empty, or named for events: words there are no fault."""
    sparse: list[int] = field(default_factory=list)
    """Those of them that are usually empty."""
    start: int = 0
    """The number of lines above the data."""
    keys: set[str] = field(default_factory=set)
    """The words that start those lines. They return where a recorder starts a new block."""
    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    preamble: list[str] = field(default_factory=list)

    @property
    def measured(self) -> list[int]:
        """The columns that need a number on every row."""
        others = {*self.clocks, *self.words, *self.spare}
        return [column for column in range(self.filled) if column not in others]
