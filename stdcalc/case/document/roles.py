"""The roles of those who sign, by the names that design offices use."""

import re

DEFAULT_ROLES = ("prepared", "checked", "approved")
_ROLE_NAMES = {
    "prepared": "prepared розробив розробила розроб разработал разработала разраб",
    "checked": "checked перевірив перевірила перевір перев проверил проверила провер пров",
    "technical-control": "technicalcontrol тконтр техконтроль",
    "standards-control": "standardscontrol stdcontrol нконтр нормоконтроль",
    "approved": "approved затвердив затвердила затверд затв утвердил утвердила утв",
}


def role_key(role: str) -> str:
    """A standard role's key, in whichever language it is written; any other role as it is."""
    letters = re.sub(r"\W|_", "", role.casefold())
    return next((key for key, names in _ROLE_NAMES.items() if letters in names.split()), role)
