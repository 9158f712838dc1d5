"""The pipeline: read, connect, load, assess, conclude."""

from collections.abc import Sequence

from ifcconncheck.checking import load_notices, notices
from ifcconncheck.checking.analysis_notices import analysis_notices
from ifcconncheck.checking.assessment import Assessor
from ifcconncheck.checking.assumed import assumptions_made
from ifcconncheck.checking.balance import balance_notices
from ifcconncheck.checking.cases import apply_loads
from ifcconncheck.checking.concluding import conclude, issues_of
from ifcconncheck.checking.coverage import coverage_notices
from ifcconncheck.checking.missing_fasteners import anchor_notices, unfastened_notices
from ifcconncheck.checking.reading_notices import reading_notices
from ifcconncheck.checking.scheduling import assess_all
from ifcconncheck.connections.finding import find_connections
from ifcconncheck.connections.structure import build_structure
from ifcconncheck.errors import AuditError
from ifcconncheck.loads.analysis.frame import Analysis
from ifcconncheck.loads.analysis.matching import match_analysis
from ifcconncheck.loads.matching import loaded_names
from ifcconncheck.loads.rows import LoadRow
from ifcconncheck.mechanics.isolating import isolate_all
from ifcconncheck.model import SECONDARY, Model
from ifcconncheck.results import SEVERITIES, Audit, Issue
from ifcconncheck.rules import Ruleset, load_ruleset
from ifcconncheck.settings import Settings, names_match
from ifcconncheck.workers import Workers


def audit_model(
    model: Model, ruleset: Ruleset, settings: Settings, loads: Sequence[LoadRow] | Analysis, workers: Workers
) -> Audit:
    _require_steel(model)
    rulesets = (ruleset,) if "model" in (ruleset.id, *ruleset.bases) else (ruleset, load_ruleset("model"))
    rules = {rule.id: rule for each in reversed(rulesets) for rule in each.rules}

    structure = build_structure(model, workers)
    found = find_connections(structure, workers)
    names = [loaded_names(structure, each) for each in found]
    assumed = [settings.assumptions_for(own) for own in names]
    isolated = isolate_all(structure, found, assumed, model.pads, workers)
    analysis = None
    if isinstance(loads, Analysis):
        analysis = match_analysis(loads, structure, found, settings.analysis, ruleset.combinations)
        loads = analysis.all_rows
    loading = apply_loads(structure, found, isolated, loads, model.reactions, ruleset)

    assessments = assess_all(loading.nodes, Assessor(list(rules.values()), ruleset), workers)
    connections = conclude(model, structure, found, isolated, loading, assessments, rules)

    quiet = notices.is_incidental(model)
    at_joints = [issue for c in connections if not (quiet and not c.joined) for issue in issues_of(c)]
    at_joints += unfastened_notices(structure, found)
    issues = (
        *notices.model_notices(model, structure, connections),
        *anchor_notices(structure, found),
        *reading_notices(model),
        *notices.size_issues(structure, list(rules.values()), settings),
        *analysis_notices(analysis, structure, found),
        *load_notices.reaction_notices(structure, found, model.reactions),
        *balance_notices(connections),
        *coverage_notices(connections, loading.problems),
        *sorted((*at_joints, *notices.site_weld_notices(structure, connections)), key=_worst_first),
    )
    assumptions = tuple(assumptions_made(model, connections, ruleset, settings))
    overridden = tuple(
        name for name in settings.override_names if any(names_match(own, (name,)) for own in names)
    )
    return Audit(
        model,
        structure,
        rulesets,
        settings,
        tuple(connections),
        issues,
        assumptions,
        overridden=overridden,
        found=tuple(found),
        analysis=analysis,
    )


def _worst_first(issue: Issue) -> tuple[int, float, str]:
    """A fault with no figure to it, such as a missing bolt, comes before any that has one."""
    return SEVERITIES.index(issue.severity), -round(issue.utilisation or 1e9, 3), issue.rule


def _require_steel(model: Model) -> None:
    if model.parts or any(item.reason == SECONDARY for item in model.left_out):
        return
    names = ", ".join(file.name for file in model.files)
    if lost := [item for item in model.left_out if item.unreadable]:
        raise AuditError(
            f"{names}: none of its steel could be read. The first, #{lost[0].element.entity}, because "
            f"{lost[0].reason}. Export the model again, with solid geometry."
        )
    raise AuditError(
        f"{names}: it holds no steel members or plates. Export the steel model; if its materials have "
        "unusual names, add them to vocabulary.steel_materials in the settings."
    )
