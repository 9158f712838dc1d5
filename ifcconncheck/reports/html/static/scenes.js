// The two things seen in 3D: the whole structure, and one joint.

const COLOURS = {
  structure: [0.88, 0.91, 0.95],
  member: [0.5, 0.68, 0.88],
  support: [0.72, 0.75, 0.79],
  outsider: [0.88, 0.88, 0.88],
  fitting: [0.47, 0.73, 0.68],
  pack: [0.7, 0.82, 0.62],
  extra: [0.68, 0.78, 0.76],
  bolt: [0.96, 0.74, 0.22],
  faulty: [0.9, 0.2, 0.16],
};

const painter = Painter.open();

function structureViewer(marks) {
  const { batches, extent } = report.structure;
  const steel = batches.map(([mesh, placements]) => ({
    mesh: report.meshes[mesh],
    placements: Float32Array.from(placements),
    colour: COLOURS.structure,
  }));
  const scene = { layers: [{ batches: steel, ink: 0.6 }], extent, eye: [-0.52, -1, 0.6] };
  return new Viewer(painter, scene, marks, "The structure in 3D. N and P step through its connections.");
}

// A joint is stored in its own axes, and turned here to stand as it does in the structure.
function jointViewer({ scene, turn, parts, title }) {
  const turned = (v) => [0, 1, 2].map((n) => turn[n] * v[0] + turn[3 + n] * v[1] + turn[6 + n] * v[2]);
  const batches = scene.batches.map(([mesh, numbers, kind]) => {
    const placements = new Float32Array(numbers.length);
    for (let n = 0; n < numbers.length; n += 3) placements.set(turned(numbers.slice(n, n + 3)), n);
    return { mesh: report.meshes[mesh], placements, colour: COLOURS[kind], kind };
  });
  const only = (...kinds) => batches.filter((batch) => kinds.includes(batch.kind));
  const layers = [
    { batches: only("fitting", "pack", "extra", "bolt", "faulty") },
    { batches: only("member", "support", "outsider"), opacity: 0.55 },
    // The bolts again, as ghosts, so that none is hidden from any side.
    { batches: only("bolt", "faulty"), opacity: 0.3, onTop: true },
  ];
  const tags = scene.tags.map(([index, ends]) => ({ text: parts[index].label, ends: ends.map(turned) }));
  const placed = { layers, extent: scene.extent.map(turned), eye: turned(scene.eye) };
  return new Viewer(
    painter,
    placed,
    memberTags(tags, turned(scene.heart)),
    `${title} in 3D. Arrow keys orbit.`,
  );
}

function jointLegend({ scene }) {
  const names = {
    member: "Supported",
    support: "Support",
    fitting: "Fitting",
    bolt: "Bolt",
    faulty: "Bolt at fault",
  };
  const present = Object.keys(names).filter((name) => scene.batches.some((batch) => batch[2] === name));
  const swatch = (kind) => {
    const element = h("i");
    element.style.background = `rgb(${COLOURS[kind].map((channel) => 255 * channel)})`;
    return element;
  };
  return h(
    "p",
    { class: "legend" },
    present.map((kind) => h("span", {}, swatch(kind), names[kind])),
  );
}
