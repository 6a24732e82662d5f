from apps.cards.models.approved import Document, Recheck, Reliance, Snapshot
from apps.cards.models.entered import (
    ALL_TERMINALS,
    CoefficientValue,
    Comment,
    FaultValue,
    InputRow,
    Justification,
    MethodInputs,
    RowOverride,
    Seat,
)
from apps.cards.models.packages import Package, PackageStage
from apps.cards.models.readings import Reading
from apps.cards.models.rechecks import Outcome, RecheckItem, RecheckRun
from apps.cards.models.revisions import (
    OPEN_STAGES,
    STAGES_IN_FORCE,
    Calculation,
    Card,
    Placement,
    Revision,
    RunState,
    Stage,
)
from apps.cards.models.sketches import Sketch

__all__ = [
    "ALL_TERMINALS",
    "OPEN_STAGES",
    "STAGES_IN_FORCE",
    "Calculation",
    "Card",
    "CoefficientValue",
    "Comment",
    "Document",
    "FaultValue",
    "InputRow",
    "Justification",
    "MethodInputs",
    "Outcome",
    "Package",
    "PackageStage",
    "Placement",
    "Reading",
    "Recheck",
    "RecheckItem",
    "RecheckRun",
    "Reliance",
    "Revision",
    "RowOverride",
    "RunState",
    "Seat",
    "Sketch",
    "Snapshot",
    "Stage",
]
