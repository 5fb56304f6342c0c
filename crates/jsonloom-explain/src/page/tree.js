// The tree to fold and search. Only the lines in sight exist, so its size does not slow it.

const LINE_HEIGHT = 28;
const LINE_INDENT = 18;

/** About how many lines are unfolded at first. */
const FIRST_LINES = 40;

/** @typedef {{index: number, depth: number, place: number, siblings: number}} Line */

class Tree {
  /** The rows that are unfolded. @type {Set<number>} */
  #open = new Set();
  /** The rows that the search has found. @type {Set<number>} */
  #matches = new Set();
  /** The rows above those, which show only the children that lead to one. @type {Set<number>} */
  #leads = new Set();
  /** @type {Line[]} */
  #lines = [];
  #query = "";
  #chosen = 0;
  #box = byId("tree");
  #onChoose;

  /** @param {(index: number) => void} onChoose */
  constructor(onChoose) {
    this.#onChoose = onChoose;
    this.#box.addEventListener("scroll", () => this.#draw());
    this.#box.addEventListener("keydown", (event) => this.#press(event));
    this.#box.addEventListener("click", (event) => this.#click(event));
    new ResizeObserver(() => this.#draw()).observe(this.#box);
    let room = FIRST_LINES;
    rows.forEach(({ parent, children }, index) => {
      if (parent === null || (this.#open.has(parent) && children.length <= room)) {
        this.#open.add(index);
        room -= children.length;
      }
    });
    this.reveal(0);
  }

  /** Ends any search, unfolds the way to a row and chooses it. @param {number} index */
  reveal(index) {
    [this.#query, this.#matches, this.#leads] = ["", new Set(), new Set()];
    for (const at of above(index)) this.#open.add(at);
    this.#layOut(index);
  }

  /** Shows only the rows that match. @param {string} query @returns {number} How many do. */
  search(query) {
    this.reveal(this.#chosen);
    if (query === "") return 0;
    this.#query = query.toLowerCase();
    rows.forEach((row, index) => {
      if (!this.#isMatch(row)) return;
      this.#matches.add(index);
      for (const at of above(index)) {
        if (this.#leads.has(at)) break;
        this.#leads.add(at);
        this.#open.add(at);
      }
    });
    this.#layOut(this.#matches.values().next().value ?? this.#chosen);
    return this.#matches.size;
  }

  /** @param {boolean} isOpen Whether to unfold every row, or only those at the top. */
  unfoldAll(isOpen) {
    this.#open = new Set([...rows.keys()].filter((index) => isOpen || rows[index].parent === null));
    const way = [this.#chosen, ...above(this.#chosen)];
    this.#layOut(way.find((at) => this.#open.has(rows[at].parent ?? at)));
  }

  /** @param {Row} row @returns {boolean} */
  #isMatch(row) {
    const texts = [row.label, row.types, row.definition ?? "", ...row.values.map(([text]) => text)];
    if (this.#query.includes("/")) texts.push(row.path);
    return texts.some((text) => text.toLowerCase().includes(this.#query));
  }

  /** Lists the lines that are not folded away. @param {number} chosen The row to choose. */
  #layOut(chosen) {
    /** @type {Line[]} */
    const pending = [];
    /** @type {(all: number[], depth: number, isNarrowed: boolean) => void} */
    const add = (all, depth, isNarrowed) => {
      const kept = all.filter((at) => !isNarrowed || this.#matches.has(at) || this.#leads.has(at));
      for (let place = kept.length; place > 0; place--) {
        pending.push({ index: kept[place - 1], depth, place, siblings: kept.length });
      }
    };
    add([...rows.keys()].filter((index) => rows[index].parent === null), 0, this.#query !== "");
    this.#lines = [];
    while (pending.length > 0) {
      const line = pending.pop();
      this.#lines.push(line);
      if (this.#open.has(line.index)) {
        add(rows[line.index].children, line.depth + 1, this.#leads.has(line.index));
      }
    }
    byId("lines").style.height = `${this.#lines.length * LINE_HEIGHT}px`;
    this.#choose(chosen);
  }

  /** @param {number} index */
  #choose(index) {
    this.#chosen = index;
    const top = this.#chosenLine() * LINE_HEIGHT;
    const least = top + LINE_HEIGHT - this.#box.clientHeight;
    this.#box.scrollTop = Math.min(top, Math.max(least, this.#box.scrollTop));
    this.#box.setAttribute("aria-activedescendant", `row-${index}`);
    this.#draw();
    this.#onChoose(index);
  }

  /** @returns {number} */
  #chosenLine() {
    return this.#lines.findIndex((line) => line.index === this.#chosen);
  }

  /** @returns {number} How many lines fit in sight. */
  #pageSize() {
    return Math.ceil(this.#box.clientHeight / LINE_HEIGHT);
  }

  /** Draws the lines in sight, and a page on either side for smooth scrolling. */
  #draw() {
    const first = Math.max(0, Math.floor(this.#box.scrollTop / LINE_HEIGHT) - this.#pageSize());
    const near = this.#lines.slice(first, first + 3 * this.#pageSize() + 1);
    byId("lines").replaceChildren(...near.map((line, offset) => this.#drawLine(line, first + offset)));
  }

  /** @param {Line} line @param {number} position @returns {HTMLElement} */
  #drawLine({ index, depth, place, siblings }, position) {
    const row = rows[index];
    const indent = element("span.indent");
    indent.style.width = `${depth * LINE_INDENT}px`;
    const made = element(
      "div.line",
      indent,
      element("span.twisty"),
      element("span.label", row.isVariant && "◆ ", row.label),
      element("span.types", row.types),
      element("span.name", row.sameAs !== null && "↗ ", row.definition),
      dirtByRow.has(index) && element("span.badge", "dirt"),
      row.outOf !== null && share(row.count, row.outOf),
    );
    made.classList.toggle("variant", row.isVariant);
    made.classList.toggle("match", this.#matches.has(index));
    made.dataset.row = String(index);
    Object.assign(made.style, { top: `${position * LINE_HEIGHT}px`, height: `${LINE_HEIGHT}px` });
    return Object.assign(made, {
      id: `row-${index}`,
      role: "treeitem",
      ariaLevel: depth + 1,
      ariaPosInSet: place,
      ariaSetSize: siblings,
      ariaSelected: index === this.#chosen,
      ariaExpanded: row.children.length > 0 ? this.#open.has(index) : null,
    });
  }

  /** @param {number} index */
  #toggle(index) {
    if (!this.#open.delete(index)) this.#open.add(index);
    this.#layOut(index);
  }

  /** A click chooses a row, and one on its arrow or a second one folds it. @param {MouseEvent} event */
  #click({ target }) {
    const line = target.closest(".line");
    if (line === null) return;
    const index = Number(line.dataset.row);
    if (index === this.#chosen || target.matches(".twisty")) this.#toggle(index);
    else this.#choose(index);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [index, line] = [this.#chosen, this.#chosenLine()];
    const { children, parent, sameAs } = rows[index];
    const isOpen = children.length > 0 && this.#open.has(index);
    const go = (/** @type {number} */ to) =>
      this.#choose(this.#lines[Math.max(0, Math.min(to, this.#lines.length - 1))].index);
    const action = {
      ArrowDown: () => go(line + 1),
      ArrowUp: () => go(line - 1),
      PageDown: () => go(line + this.#pageSize()),
      PageUp: () => go(line - this.#pageSize()),
      Home: () => go(0),
      End: () => go(Infinity),
      ArrowRight: () => (isOpen ? go(line + 1) : this.#toggle(index)),
      ArrowLeft: () => (isOpen ? this.#toggle(index) : this.#choose(parent ?? index)),
      Enter: () => (children.length === 0 && sameAs !== null ? goTo(sameAs) : this.#toggle(index)),
    }[event.key];
    if (action === undefined || line < 0 || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }
}
