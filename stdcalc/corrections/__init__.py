"""What has changed a result or a verdict since a release: one list that `verify` and the manual share."""

from stdcalc.corrections.corrections import (
    Correction,
    all_corrections,
    in_force,
    is_earlier,
    made_since,
    noting_consulted,
    switched_off,
)

__all__ = ["Correction", "all_corrections", "in_force", "is_earlier", "made_since", "noting_consulted", "switched_off"]
