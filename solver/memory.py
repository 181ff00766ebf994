"""The cap on a solve's working memory: its tables and lists, not the input or the answer."""

MEBIBYTE = 2**20
DEFAULT_MEMORY_LIMIT = 1024 * MEBIBYTE
