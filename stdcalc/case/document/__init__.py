"""The `document:` block of a case: what identifies a report, who signs it, and the author's part."""

from stdcalc.case.document.block import Document
from stdcalc.case.document.roles import DEFAULT_ROLES, role_key

__all__ = ["DEFAULT_ROLES", "Document", "role_key"]
