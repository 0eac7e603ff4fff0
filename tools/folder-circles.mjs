// dependency-cruiser's own folder rule misses a circle through a subfolder, and one through a parent's file.

const project = /^((apps|libs|services)\/[^/]+|workflows|tests|tools)\//;

/** @typedef {{ from: string, to: string }} Import */

/**
 * The files and folders that lie side by side in a folder must not import each other in a circle. Returns each circle
 * that has a folder in it, as one import for each of its steps.
 * @param {Import[]} imports
 */
export function folderCircles(imports) {
  /** @type {Map<string, Map<string, Import>>} */
  const graph = new Map();
  for (const step of imports) {
    if (project.exec(step.from)?.[0] !== project.exec(step.to)?.[0] || step.from === step.to) continue;
    const [from, to] = [entryOf(step.from, step.to), entryOf(step.to, step.from)];
    graph.set(from, (graph.get(from) ?? new Map()).set(to, step));
  }
  const circles = [...graph.keys()]
    .filter((entry) => entry.endsWith('/'))
    .flatMap((folder) => shortestCircle(graph, folder) ?? []);
  const names = circles.map(({ entries }) => entries.toSorted().join());
  return circles.filter((_, index) => names.indexOf(String(names[index])) === index);
}

/**
 * The file, or the folder that holds it, at the level where its path leaves the other's.
 * @param {string} file
 * @param {string} other
 */
function entryOf(file, other) {
  const [names, others] = [file.split(/(?<=\/)/), other.split(/(?<=\/)/)];
  return names.slice(0, names.findIndex((name, depth) => name !== others[depth]) + 1).join('');
}

/**
 * @param {Map<string, Map<string, Import>>} graph
 * @param {string} start
 */
function shortestCircle(graph, start) {
  /** @type {Map<string, { entries: string[], steps: Import[] }>} */
  const ways = new Map([[start, { entries: [start], steps: [] }]]);
  for (const [entry, { entries, steps }] of ways) {
    for (const [next, step] of graph.get(entry) ?? []) {
      if (next === start) return { entries, steps: [...steps, step] };
      if (!ways.has(next)) ways.set(next, { entries: [...entries, next], steps: [...steps, step] });
    }
  }
  return undefined;
}
