// The picture of a union's decision tree. Each question forks into its answers, and an edge is as
// thick as its share of the union's values.

const NODE_HEIGHT = 32;
const NODE_INDENT = 52;
const THICKEST_EDGE = 14;

/** @param {number} index @returns {number[]} */
function variantsOf(index) {
  return rows[index].children.filter((child) => rows[child].isVariant);
}

/** @param {number} index A row that has variants. @returns {HTMLElement} */
function unionPicture(index) {
  const svg = (/** @type {string} */ tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const edges = svg("svg");
  edges.ariaHidden = "true";
  const picture = element("div.union", edges);
  const total = variantsOf(index).reduce((sum, variant) => sum + rows[variant].count, 0);
  const pending = [{ at: index, depth: 0, parentLine: 0 }];
  for (let line = 0; pending.length > 0; line++) {
    const { at, depth, parentLine } = pending.pop();
    const [row, variants] = [rows[at], variantsOf(at)];
    const node = element(
      "div.node.variant",
      depth > 0 && rowButton("button.label", row.label, at),
      variants.length > 0
        ? element("span.question", `${row.tag ?? "which keys"}?`)
        : element("span.name", row.definition),
      depth > 0 && share(row.count, total),
    );
    node.title = row.label;
    node.style.height = `${NODE_HEIGHT}px`;
    node.style.paddingLeft = `${depth * NODE_INDENT}px`;
    picture.append(node);
    if (depth > 0) {
      const edge = edges.appendChild(svg("path"));
      edge.setAttribute("d", curve(depth, parentLine, line));
      edge.setAttribute("stroke-width", String(Math.max(1.5, (THICKEST_EDGE * row.count) / total)));
    }
    for (const variant of variants.reverse()) {
      pending.push({ at: variant, depth: depth + 1, parentLine: line });
    }
  }
  return picture;
}

/**
 * The path down from the node in line `from` and across to its child in line `to`.
 * @param {number} depth The child's. @param {number} from @param {number} to @returns {string}
 */
function curve(depth, from, to) {
  const right = depth * NODE_INDENT;
  const left = right - NODE_INDENT + 18;
  const [top, bottom] = [from, to].map((line) => (line + 0.5) * NODE_HEIGHT);
  const bend = NODE_HEIGHT * 0.7;
  return `M${left} ${top} V${bottom - bend} q0 ${bend} ${bend} ${bend} H${right}`;
}
