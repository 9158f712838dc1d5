// The calculation sheet: each check with its formula, its numbers, its result and the source of its inputs.

const CHECK_KINDS = { strength: "Strength", detailing: "Detailing", fit: "Faults looked for in the model" };

const isFailure = (check) => check.status === "fail" || check.status === "warning";

function governedAt(check, connection) {
  const parts = distinct(check.parts.map((n) => connection.parts[n].label)).join(", ");
  const bolts = isFailure(check) && check.bolts > 0 && counted(check.bolts, "bolt");
  const place = [parts, bolts, check.case !== null && connection.sheet.cases[check.case][0]].filter(Boolean);
  return place.length > 0 && `${isFailure(check) ? "Fails" : "Governs"} at: ${place.join("; ")}. `;
}

function formulaLines(check) {
  const line = (className, symbol, forms) =>
    h("div", { class: className }, h("b", {}, symbol), h("div", {}, forms));
  const steps = check.steps.map(([symbol, formula, numbers, value]) =>
    line("step", symbol, [
      h("span", {}, `= ${formula}`),
      numbers && h("span", { class: "numbers" }, `= ${numbers}`),
      h("strong", {}, `= ${value}`),
    ]),
  );
  return h(
    "div",
    { class: "formulas" },
    check.given.length > 0 &&
      line(
        "step given",
        "With",
        check.given.map((text) => h("span", {}, text)),
      ),
    steps,
    line("step required", "Needs", [
      h("span", {}, check.formula),
      check.numbers && h("span", { class: "numbers" }, `→ ${check.numbers}`),
      check.numbers && h("strong", { class: check.status }, isFailure(check) ? "is not met" : "is met"),
    ]),
  );
}

function inputList(check, connection) {
  const loadRow = () => `${connection.sheet.cases[check.case][0]}: ${connection.sources[check.case]}`;
  const rows = check.inputs.map(([origin, source, values]) => [
    h("dt", { class: origin }, capitalised(source ?? loadRow())),
    h(
      "dd",
      {},
      values.map(([name, value]) => h("span", { title: report.meanings[name] }, `${name} = ${value}`)),
    ),
  ]);
  const names = check.inputs.flatMap(([, , values]) => values.map(([name]) => name)).sort();
  return [
    h("dl", { class: "inputs" }, rows),
    h("details", { class: "more on-screen" }, h("summary", {}, "What these names mean"), glossary(names)),
  ];
}

const glossary = (names) =>
  h(
    "dl",
    { class: "pairs glossary" },
    names.map((name) => [h("dt", {}, name), h("dd", {}, report.meanings[name])]),
  );

function checkRow(check, connection, open) {
  const row = h(
    "details",
    { class: `check ${check.status}`, "data-rule": check.rule, open },
    h(
      "summary",
      {},
      badge(check.status, check.outcome),
      h("span", { class: "clause" }, check.clause),
      h("span", { class: "title" }, check.title),
      h("span", { class: "result" }, check.status === "unchecked" ? "" : check.result),
      utilisationBar(check.utilisation, check.status),
    ),
  );
  const notes = [
    ["remedy", check.remedy],
    ["note", check.note],
  ];
  row.append(
    h(
      "div",
      { class: "working" },
      h(
        "div",
        {},
        formulaLines(check),
        notes.map(([kind, text]) => text && h("p", { class: kind }, text)),
      ),
      h(
        "div",
        { class: "sources" },
        h("p", { class: "rule" }, governedAt(check, connection), `Rule ${check.rule}`),
        check.inputs.length > 0 && inputList(check, connection),
      ),
    ),
  );
  return row;
}

// On paper, a check of fit that passes keeps to its one line.
function checkSections(connection, onPaper) {
  const { checks } = connection.sheet;
  const opened = (check) => isFailure(check) || (onPaper && check.status === "pass" && check.kind !== "fit");
  const part = (heading, some, className) =>
    some.length > 0 && [
      h("h3", {}, heading),
      h(
        "div",
        { class: className },
        some.map((check) => checkRow(check, connection, opened(check))),
      ),
    ];
  const unmade = checks.filter((check) => check.status === "unchecked");
  return [
    part("Not satisfied", checks.filter(isFailure)),
    distinct(unmade.map((check) => check.result)).map((reason) =>
      part(
        `Not checked: ${reason}`,
        unmade.filter((check) => check.result === reason),
        "brief",
      ),
    ),
    Object.entries(CHECK_KINDS).map(([kind, name]) =>
      part(
        name,
        checks.filter((check) => check.status === "pass" && check.kind === kind),
        kind === "fit" ? "brief" : null,
      ),
    ),
  ];
}

function capacitySection(connection, onPaper) {
  const { capacities, checks } = connection.sheet;
  const alone = !checks.some((check) => check.kind === "strength" && check.status !== "unchecked");
  return capacities.map(({ action, value, efficiency, check }) => {
    const share = efficiency ? `, ${efficiency} of the plate with no holes` : "";
    // It is worked at its limit, not under a load, so it must not read as a pass.
    const atLimit = { ...check, status: "unchecked", outcome: "Sets it", utilisation: null };
    return [
      h("h3", {}, `Capacity in ${action} alone: ${value}${share}`),
      checkRow(atLimit, connection, onPaper && alone),
    ];
  });
}

function calculationSheet(connection, onPaper) {
  const { notApplicable, notChecked } = connection.sheet;
  const toggle = (event) => {
    const open = event.target.textContent === "Show all working";
    for (const row of section.querySelectorAll("details.check")) row.open = open;
    event.target.textContent = open ? "Hide all working" : "Show all working";
  };
  const section = h(
    "section",
    { class: "sheet" },
    h(
      "header",
      {},
      h("h2", {}, "Calculations"),
      h("button", { type: "button", onclick: toggle }, "Show all working"),
    ),
    h(
      "p",
      { class: "hint" },
      "Each check is worked where it governs. Formulas are in N, mm and MPa. Above 1.00 fails.",
    ),
    checkSections(connection, onPaper),
    capacitySection(connection, onPaper),
    notChecked.length > 0 && [h("h3", {}, "Left to the engineer"), h("p", {}, `${notChecked.join(". ")}.`)],
    notApplicable.length > 0 &&
      h(
        "details",
        { class: "more on-screen" },
        h("summary", {}, `Rules that do not apply here (${notApplicable.length})`),
        table("lined", ["Clause", "Rule", "Applies when"], notApplicable),
      ),
  );
  return section;
}
