import re
from pathlib import Path

from app.settings import ENV_PREFIX, Settings


def test_the_operations_page_lists_exactly_the_settings():
    listed = re.findall(r"^\| `(UKP_\w+)`", Path("docs/operations.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert sorted(listed) == sorted(ENV_PREFIX + name.upper() for name in Settings.model_fields)
