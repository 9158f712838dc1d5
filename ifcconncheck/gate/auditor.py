"""Reads a run's inputs once, audits each of its models, and judges them together."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path

from ifcconncheck.audit import audit_model
from ifcconncheck.checking.analysis_notices import analysis_notes
from ifcconncheck.checking.load_notices import reaction_notes, unused_forces
from ifcconncheck.errors import AuditError
from ifcconncheck.gate.baseline import read_baseline
from ifcconncheck.gate.comparing import compare
from ifcconncheck.gate.overrides import note_unused_overrides
from ifcconncheck.gate.selection import Selection, narrowed, unchecked
from ifcconncheck.gate.shared_loads import share_loads
from ifcconncheck.gate.waivers import waive
from ifcconncheck.ifc.shares import Reading
from ifcconncheck.ifc.source import Source
from ifcconncheck.inputs.settings_file import read_settings, settings_for
from ifcconncheck.loads.given import Given
from ifcconncheck.loads.problems import listed
from ifcconncheck.processes import WorkerLostError
from ifcconncheck.records import record
from ifcconncheck.results import Audit, FailOn, Gate
from ifcconncheck.rules import Ruleset, built_in_rulesets, load_ruleset
from ifcconncheck.rules.sources import read_sources
from ifcconncheck.settings import Settings
from ifcconncheck.workers import Workers

DEFAULT_RULESET = "is800"


@record
class Options:
    ruleset: str | None = None
    loads: Path | None = None
    config: Path | None = None
    length_unit: str | None = None
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    fail_on: FailOn = "error"
    strict: bool = False
    baseline: Path | None = None


@record
class Plan:
    """What one model is held to."""

    settings: Settings
    ruleset: Ruleset
    selection: Selection
    inputs: tuple[Path, ...]


class Auditor:
    def __init__(
        self, options: Options, workers: Workers, settings_in: Callable[[Path], Settings] = read_settings
    ) -> None:
        self.options, self.workers, self._settings_in = options, workers, settings_in
        self.baseline = read_baseline(options.baseline) if options.baseline else None
        self._forces: dict[int, Given] = {}
        self._plan = cache(self._new_plan)
        # A fault in what every model shares is said once, before any work.
        if options.config:
            self._plan(options.config)
        elif options.ruleset:
            self._plan(None)

    def plan(self, models: Sequence[Path]) -> Plan:
        """For one structure, which may be in several files."""
        return self._plan(self.options.config or settings_for(models))

    def forces(self, plan: Plan) -> Given:
        """Read once for each settings file, as the settings may say how."""
        if (path := self.options.loads) and id(plan) not in self._forces:
            from ifcconncheck.loads.reading import read_forces  # slow to import, with all its formats

            self._forces[id(plan)] = read_forces(path, plan.settings.analysis, plan.ruleset.combinations)
        return self._forces.get(id(plan), Given())

    def read(self, sources: Sequence[Source], plan: Plan) -> Reading:
        return Reading(sources, plan.settings, self.options.length_unit, self.workers)

    def audit(self, reading: Reading, plan: Plan) -> Audit:
        """With nothing yet waived or left out."""
        with closing(reading):
            forces = self.forces(plan).forces
            model = reading.model()
        try:
            return audit_model(model, plan.ruleset, plan.settings, forces, self.workers)
        except WorkerLostError:
            raise AuditError(
                f"{reading.sources[0].name}: a worker process ended early, perhaps for want of memory. "
                "Run again with --jobs 1."
            ) from None

    def judge(self, audited: Sequence[tuple[Audit, Plan]]) -> list[Audit]:
        """Together, as a row of loads, a waiver or an override may be meant for any one of the models."""
        audits = share_loads([self._gated(audit, plan) for audit, plan in audited])
        audits = note_unused_overrides(waive(audits, date.today()))
        if self.baseline:
            audits = compare(audits, self.baseline)
        # Selection comes last, so that what it hides is not taken to be resolved, or its waiver unused.
        return [self._selected(audit, plan) for audit, (_, plan) in zip(audits, audited, strict=True)]

    def _gated(self, audit: Audit, plan: Plan) -> Audit:
        options = self.options
        gate = Gate(
            fail_on=options.fail_on,
            strict=options.strict,
            baseline=options.baseline.name if options.baseline else "",
            loads=options.loads.name if options.loads else "",
            select=plan.selection.select,
            ignore=plan.selection.ignore,
            notes=(
                *self.forces(plan).notes,
                *analysis_notes(audit.analysis),
                *reaction_notes(audit.model.reactions),
                *_disabled_note(plan.ruleset),
            ),
            inputs=plan.inputs,
        )
        return replace(audit, gate=gate)

    def _selected(self, audit: Audit, plan: Plan) -> Audit:
        audit = narrowed(audit, plan.selection)
        if not self.options.strict:
            return audit
        reasons = (*unchecked(audit), *unused_forces(audit.issues))
        return replace(audit, gate=replace(audit.gate, unchecked=reasons))

    def _new_plan(self, config: Path | None) -> Plan:
        options = self.options
        settings = self._settings_in(config) if config else Settings()
        name = options.ruleset or settings.ruleset or DEFAULT_RULESET
        try:
            ruleset = load_ruleset(name)
        except AuditError as error:
            raise (error if options.ruleset else AuditError(f"{config}: in ruleset: {error}")) from None
        selection = Selection.of(ruleset, settings, options.select, options.ignore)
        rule_files = (source.path for source in read_sources(name))
        inputs = (options.loads, options.baseline, config, *rule_files)
        return Plan(settings, ruleset, selection, tuple(path.absolute() for path in inputs if path))


def _disabled_note(ruleset: Ruleset) -> tuple[str, ...]:
    """An edition of a code disables the rules that it lacks. That is nobody's choice, and is not said."""
    built_in = (
        [name for name in (ruleset.id, *ruleset.bases) if name in built_in_rulesets()]
        if ruleset.disabled
        else []
    )
    lacking = {rule for name in built_in for rule in load_ruleset(name).disabled}
    chosen = [f"{rule} ({why.rstrip('.')})" for rule, why in ruleset.disabled.items() if rule not in lacking]
    return (f"Disabled by {ruleset.id}, and so not checked: {listed(chosen)}.",) if chosen else ()
