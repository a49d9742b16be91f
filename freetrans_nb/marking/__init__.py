"""The `freetrans-mark` command. docs/homework.md describes it."""
