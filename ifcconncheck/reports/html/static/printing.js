// The calculation package. It is built as printing starts, and dropped when it ends.

const PAPER_VIEWS = { structure: [680, 400], joint: [300, 250] }; // in CSS pixels

function still(viewer, [width, height]) {
  viewer.draw(width, height, 2);
  viewer.picture = viewer.kept = null;
  return viewer;
}

function schedule() {
  const rows = report.details.map(({ name, status, description, utilisation, connections }) => [
    h("b", {}, name),
    connections[0].title,
    capitalised(description),
    String(connections.length),
    badge(status, report.statusNames[status]),
    utilisation?.text,
  ]);
  const headings = ["Detail", "Shown for", "Type", "No.", "Status", "Utilisation"];
  return h(
    "section",
    { class: "schedule" },
    h("h2", {}, "Details in this package"),
    table("lined", headings, rows),
  );
}

// A page's margin can show only a CSS string.
const cssString = (text) => `"${text.replace(/["\\]/g, "\\$&")}"`;

// Each detail has pages of its own name, so that every sheet says which it belongs to.
function margins(connections) {
  const sheet = new CSSStyleSheet();
  sheet.insertRule(`@page { @bottom-left { content: ${cssString(byId("stamp").textContent)}; } }`);
  for (const { detail, title } of connections) {
    sheet.insertRule(
      `@page ${detail.name} { @top-right { content: ${cssString(`Detail ${detail.name} · ${title}`)}; } }`,
    );
  }
  return sheet;
}

function detailOnPaper(connection) {
  const page = connectionPage(connection, still(jointViewer(connection), PAPER_VIEWS.joint), {
    onPaper: true,
  });
  page.style.page = connection.detail.name;
  const blanks = [`${connection.detail.name} checked by`, "Date"].map((text) => h("span", {}, text));
  page.append(h("p", { class: "initials" }, blanks));
  return page;
}

class Printing {
  constructor() {
    this.only = null;
    this.added = [];
    this.opened = [];
    addEventListener("beforeprint", () => this.build());
    addEventListener("afterprint", () => {
      this.only = null;
      this.drop();
    });
  }

  // One connection, or with none given, every distinct detail.
  start(connection = null) {
    this.only = connection;
    print();
  }

  build() {
    this.drop();
    document.body.classList.toggle("one-detail", Boolean(this.only));
    const shown = this.only ? [this.only] : report.details.map((detail) => detail.connections[0]);
    const checks = shown.flatMap(({ sheet }) => [
      ...sheet.checks,
      ...sheet.capacities.map((one) => one.check),
    ]);
    const names = distinct(
      checks.flatMap((check) => check.inputs.flatMap(([, , values]) => values.map(([name]) => name))),
    );
    document.adoptedStyleSheets = [margins(shown)];
    filled(byId("package"), {}, [
      !this.only && shown.length > 0 && schedule(),
      shown.map(detailOnPaper),
      names.length > 0 &&
        h("section", { class: "notation" }, h("h2", {}, "Notation"), glossary(names.sort())),
    ]);
    const whole = still(structureViewer(new Marks(report.connections)), PAPER_VIEWS.structure);
    this.added = [h("div", { class: "on-paper whole" }, whole.element)];
    byId("structure").before(...this.added);
    this.opened = [...byId("overview").querySelectorAll("details:not([open])")];
    for (const details of this.opened) details.open = true;
  }

  drop() {
    byId("package").replaceChildren();
    for (const element of this.added.splice(0)) element.remove();
    for (const details of this.opened.splice(0)) details.open = false;
  }
}
