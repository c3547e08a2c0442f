"""The ledger's Merkle tree (§6), of which only the right-hand edge is kept (§7)."""

from .faults import require
from .hashes import sha256


class Tree:
    def __init__(self, start, frontier):
        sizes = [1 << bit for bit in reversed(range(start.bit_length())) if start >> bit & 1]
        require(len(sizes) == len(frontier), "bad-header", "the frontier does not fit the start")
        self.size = start
        self.stack = [(size, bytes.fromhex(root)) for size, root in zip(sizes, frontier)]

    def push(self, node):
        covered = 1
        while self.stack and self.stack[-1][0] == covered:
            covered, node = 2 * covered, sha256(b"\x01" + self.stack.pop()[1] + node)
        self.stack.append((covered, node))
        self.size += 1

    def root(self):
        node = self.stack[-1][1] if self.stack else sha256(b"")
        for _, left in reversed(self.stack[:-1]):
            node = sha256(b"\x01" + left + node)
        return node
