"""A second verifier of Allot transcripts. Section numbers, such as §5, are those of docs/protocol.md."""
