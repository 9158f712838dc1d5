// The page of one connection.

const SEVERITIES = { error: ["fail", "Error"], warning: ["warning", "Warning"], info: ["unchecked", "Note"] };

function issueItem(issue) {
  return h(
    "li",
    {},
    badge(...SEVERITIES[issue.severity]),
    h(
      "div",
      {},
      h("b", {}, issue.title),
      issue.clause && [" ", h("span", { class: "clause" }, `cl. ${issue.clause}`)],
      issue.change && [" ", h("span", { class: "tag" }, issue.change)],
      h("p", {}, `${issue.message} ${issue.remedy}`),
      issue.waiver && h("p", { class: "waiver" }, issue.waiver),
    ),
    h("code", {}, issue.id),
  );
}

function partsTable({ parts, roles }) {
  const rows = new Map();
  parts.forEach((part, n) => {
    const key = JSON.stringify([roles[n], part.size, part.grade]);
    if (!rows.has(key)) rows.set(key, { ...part, role: roles[n], labels: [] });
    rows.get(key).labels.push(part.label);
  });
  const cells = [...rows.values()].map(({ labels, role, size, grade }) => [
    [h("b", {}, distinct(labels).join(", ")), labels.length > 1 && ` (${labels.length} no.)`],
    role,
    size,
    grade,
  ]);
  return table("lined parts", ["Mark", "Role", "Size", "Grade"], cells);
}

function particulars(connection) {
  const { detail, sheet } = connection;
  const lines = (items) => items.map((item) => h("div", {}, item));
  const loads = sheet.cases.map(([name, forces], n) => [
    h("b", {}, capitalised(forces)),
    h("small", {}, `${capitalised(name)}: ${connection.sources[n]}`),
  ]);
  const capacities = sheet.capacities.map(({ action, value, check }) => [
    `${value} in ${action} alone`,
    h("small", {}, `The least of the checks covered: ${check.title}`),
  ]);
  const pairs = [
    ["Bolts", detail.bolts.length ? lines(detail.bolts) : "None"],
    ["Forces", loads.length ? lines(loads) : "None given"],
    ["Capacity", lines(capacities)],
    ["Found as", connection.evidence],
  ].filter(([, value]) => value.length);
  const ids = connection.parts.map(({ label, names }) => [label, h("code", {}, names[0])]);
  return h(
    "div",
    { class: "particulars" },
    partsTable(connection),
    h(
      "dl",
      { class: "pairs" },
      pairs.map(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]),
    ),
    h(
      "details",
      { class: "more on-screen" },
      h("summary", {}, "Position and GlobalIds"),
      table(
        "lined",
        ["Item", "In the model"],
        [["Position", `${connection.position.join(", ")} mm`], ...ids],
      ),
    ),
  );
}

function siblings(connection, onPaper) {
  const all = connection.detail.connections;
  if (all.length < 2) return null;
  const item = (other) =>
    h(
      "li",
      {},
      h("a", { href: !onPaper && other.link, "aria-current": other === connection && "page" }, other.title),
      " ",
      h("small", {}, other.place),
    );
  return h(
    "details",
    { class: "more siblings", open: onPaper || all.length <= 6 },
    h("summary", {}, `${all.length} of these, with the same detail, forces and results`),
    h("ul", {}, all.map(item)),
  );
}

function drawingSection({ drawings, parts, sheet }) {
  if (!drawings.length) return null;
  const loaded = drawings.some(({ keys }) => keys.some(([style]) => style === "force" || style === "pull"));
  const under = sheet.shownCase === null ? "" : `, under ${sheet.cases[sheet.shownCase][0]}`;
  const forces = loaded && ` Forces in kN, as the bolts act on the ply${under}.`;
  const figures = drawings.map((drawing) => figureOf(drawing, parts));
  return h(
    "section",
    {},
    h("h2", {}, "Plies"),
    h("p", { class: "hint" }, "Dimensions in mm, each ply to its own scale.", forces),
    h("div", { class: "drawings" }, figures),
  );
}

// What was not checked belongs beside the status, not only at the foot of the sheet.
function gaps({ sheet, detail }) {
  const unmade = sheet.checks.filter((check) => check.status === "unchecked");
  const reasons = distinct(unmade.map((check) => `${capitalised(check.result)}.`));
  const left = detail.status === "unchecked" && sheet.notChecked.length > 0;
  if (!unmade.length && !left) return null;
  return h(
    "div",
    { class: "aside gaps" },
    unmade.length > 0 &&
      h("p", {}, h("b", {}, `${counted(unmade.length, "check")} not made. `), reasons.join(" ")),
    left && h("p", {}, h("b", {}, "Left to the engineer. "), `${sheet.notChecked.join(". ")}.`),
  );
}

// `actions` are the buttons beside its title.
function connectionPage(connection, viewer, { onPaper = false, actions = [] }) {
  const { detail, issues } = connection;
  return h(
    "article",
    { class: "connection" },
    h(
      "header",
      {},
      h(
        "div",
        {},
        h("h1", {}, connection.title),
        h(
          "p",
          {},
          [`Detail ${detail.name}`, capitalised(detail.description), connection.place, connection.id].join(
            " · ",
          ),
        ),
      ),
      h(
        "div",
        { class: `standing ${detail.status}` },
        badge(detail.status, report.statusNames[detail.status]),
        detail.utilisation && utilisationBar(detail.utilisation, detail.status),
      ),
      h("div", { class: "actions" }, actions),
    ),
    issues.length > 0 && h("ul", { class: "issues" }, issues.map(issueItem)),
    gaps(connection),
    h(
      "div",
      { class: "joint" },
      h("div", {}, viewer.element, painter && jointLegend(connection)),
      particulars(connection),
    ),
    siblings(connection, onPaper),
    drawingSection(connection),
    calculationSheet(connection, onPaper),
  );
}
