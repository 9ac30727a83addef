"""The condition history stack: one bit for each time that two paths joined."""

from array import array

BITS = 63
FULL = 1 << BITS


class History:
    """Bits packed in words. A word's highest set bit marks where its bits begin."""

    __slots__ = ("top", "words")

    def __init__(self) -> None:
        self.top = 1
        self.words = array("Q")

    def push(self, bit: int) -> None:
        top = self.top
        if top >= FULL:
            self.words.append(top)
            top = 1
        self.top = top + top + bit

    def pop(self) -> int:
        top = self.top
        self.top = self.words.pop() if top < 4 and self.words else top >> 1
        return top & 1

    def __len__(self) -> int:
        return BITS * len(self.words) + self.top.bit_length() - 1

    def latest(self, count: int) -> list[bool]:
        """The top `count` bits, oldest first."""
        words = [*self.words[-(count // BITS + 1) :], self.top]
        digits = "".join(f"{word:b}"[1:] for word in words)
        return [digit == "1" for digit in digits[max(len(digits) - count, 0) :]]
