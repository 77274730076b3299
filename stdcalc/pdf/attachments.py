"""What every report has attached, beside the case and its tables."""

from dataclasses import dataclass

TRACE_FILE = "trace.json"
RENDERING_FILE = "rendering.json"


@dataclass(frozen=True)
class Rendering:
    """How a PDF says that it was made. `template` is the hash of an organisation's folder, or empty."""

    language: str
    template: str
    tools: dict[str, str]
