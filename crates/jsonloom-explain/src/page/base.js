// The content of the report, and the pieces that its views are built from. Whatever comes from
// the data becomes a text node, never markup.

/**
 * @typedef {{verdict: string, evidence: string, hint: ?string}} Decision
 * @typedef {{location: string, value: ?string}} Example
 * @typedef {{path: string, message: string, examples: Example[]}} Dirt
 * @typedef {object} Row
 * @property {?number} parent
 * @property {number[]} children
 * @property {string} label
 * @property {boolean} isVariant
 * @property {string} path
 * @property {string} types
 * @property {?string} tag
 * @property {number} count
 * @property {?number} outOf
 * @property {?string} definition
 * @property {?number} sameAs
 * @property {Decision[]} decisions
 * @property {[string, number][]} kinds
 * @property {[string, number][]} values
 */

/** @type {{title: string, totals: string, rows: Row[], dirt: [Dirt, number][], schema: string}} */
const content = JSON.parse(byId("content").textContent);
const { rows } = content;

/** The dirt of each row that has any. */
const dirtByRow = Map.groupBy(content.dirt, ([, row]) => row);

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return document.getElementById(id);
}

/**
 * @param {string} kind A tag name and its classes, such as `span.faint`.
 * @param {...(Node|string|false|null)} children Those that are false or null are left out.
 * @returns {HTMLElement}
 */
function element(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  made.append(...children.filter(Boolean));
  return made;
}

/** @param {string} kind @param {Iterable<Node>} children Any number. @returns {HTMLElement} */
function list(kind, children) {
  const made = element(kind);
  for (const child of children) made.append(child);
  return made;
}

/** @param {number} n @returns {string} */
function number(n) {
  return n.toLocaleString("en");
}

/**
 * A bar and its figure, which reads 100% only if `part` is all.
 * @param {number} part @param {number} whole @returns {HTMLElement}
 */
function share(part, whole) {
  const percent = (100 * part) / whole;
  let figure = `${Math.round(percent)}%`;
  if (percent < 1) figure = "<1%";
  if (percent > 99 && part < whole) figure = ">99%";
  const fill = element("span.fill");
  fill.style.width = `${percent}%`;
  const made = element("span.share", element("span.bar", fill), element("span.figure", figure));
  made.title = `${number(part)} of ${number(whole)}`;
  return made;
}

/**
 * A button that leads to a row of the tree.
 * @param {string} kind @param {string} text @param {number} index @returns {HTMLElement}
 */
function rowButton(kind, text, index) {
  const button = element(kind, text);
  button.dataset.goTo = String(index);
  return button;
}

/**
 * A button that copies the text of `source`. Where the browser refuses, it selects the text.
 * @param {HTMLElement} source @param {string} label @returns {HTMLElement}
 */
function copyButton(source, label) {
  const button = element("button", label);
  button.ariaLive = "polite";
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(source.textContent);
      button.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(source);
      button.textContent = "Selected";
    }
  });
  button.addEventListener("blur", () => (button.textContent = label));
  return button;
}

/** The rows above one, the nearest first. @param {number} index @returns {Generator<number>} */
function* above(index) {
  for (let at = rows[index].parent; at !== null; at = rows[at].parent) yield at;
}
