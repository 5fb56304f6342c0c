// All that is known of one row: its counts, its dirt, its union and its decisions.

/** @param {number} index @returns {HTMLElement[]} */
function details(index) {
  const row = rows[index];
  const dirt = dirtByRow.get(index) ?? [];
  const isUnion = variantsOf(index).length > 0;
  return [
    heading(index),
    isUnion && part("Decision tree", unionPicture(index)),
    dirt.length > 0 && part("Likely dirt", findings(dirt)),
    row.decisions.length > 0 &&
      part("Decisions, and the hints that overrule them", list("ul.decisions", row.decisions.map(decision))),
    row.kinds.length > 1 && part("Types", counts(row.kinds)),
    row.values.length > 0 && part("Strings", counts(row.values)),
  ].filter(Boolean);
}

/** @param {string} title @param {HTMLElement} body @returns {HTMLElement} */
function part(title, body) {
  return element("section", element("h3", title), body);
}

/** @param {number} index @returns {HTMLElement} */
function heading(index) {
  const row = rows[index];
  const variants = [index, ...above(index)].filter((at) => rows[at].isVariant).reverse();
  const seen =
    row.outOf === null
      ? `${number(row.count)} ${row.count === 1 ? "value" : "values"}`
      : `in ${number(row.count)} of ${number(row.outOf)}`;
  return element(
    "div",
    element("h2", row.path),
    variants.length > 0 &&
      element("p.variant", element("span.label", variants.map((at) => rows[at].label).join(" › "))),
    element("p.faint", element("span.types", row.types), row.definition && ` · ${row.definition}`, ` · ${seen}`),
    row.sameAs !== null &&
      element("p", "Shares its definition with ", rowButton("button.link", rows[row.sameAs].path, row.sameAs)),
  );
}

/** @param {Decision} decision @returns {HTMLElement} */
function decision({ verdict, evidence, hint }) {
  const flag = element("code", hint);
  return element(
    "li",
    element("span", element("strong", verdict), `: ${evidence}`),
    hint !== null && element("span.hint", flag, copyButton(flag, "Copy")),
  );
}

/** @param {[string, number][]} all @returns {HTMLElement} */
function counts(all) {
  const total = all.reduce((sum, [, count]) => sum + count, 0);
  const items = all.map(([text, count]) =>
    element("li", element("code", text), element("span.faint", number(count)), share(count, total)),
  );
  return list("ul.counts", items);
}

/** @param {[Dirt, number][]} all Each with its row. @returns {HTMLElement} */
function findings(all) {
  const items = all.map(([{ path, message, examples }, row]) =>
    element(
      "li",
      rowButton("button.link", path, row),
      element("p", message),
      ...examples.map(({ location, value }) => element("code", location, value && `  ${value}`)),
    ),
  );
  return list("ul.findings", items);
}
