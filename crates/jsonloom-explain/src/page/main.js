// Fills the page, and joins its tabs, its search and its links to the tree.

const TABS = ["paths", "dirt", "schema"];
const search = /** @type {HTMLInputElement} */ (byId("search"));

/** @param {string} name */
function showTab(name) {
  for (const tab of TABS) {
    byId(tab).hidden = tab !== name;
    Object.assign(byId(`${tab}-tab`), { ariaSelected: tab === name, tabIndex: tab === name ? 0 : -1 });
  }
}

/** Shows a row in the tree, from wherever the reader is. @param {number} index */
function goTo(index) {
  showTab("paths");
  search.value = byId("found").textContent = "";
  tree.reveal(index);
  byId("tree").focus();
}

document.title = `${content.title} · jsonloom explain`;
byId("title").textContent = content.title;
byId("totals").textContent = content.totals;
showTab("paths");

const tree = new Tree((index) => {
  byId("details").replaceChildren(...details(index));
  byId("details").scrollTop = 0;
});

if (content.dirt.length > 0) {
  byId("dirt-tab").append(element("span.badge", number(content.dirt.length)));
  byId("dirt").append(part("Exceptions to what nearly all values do, rarest first", findings(content.dirt)));
} else {
  byId("dirt").append(element("p", "No likely dirt."));
}

byId("schema-text").textContent = content.schema;
byId("schema-tools").append(
  element("span.faint", "As ", element("code", "jsonloom infer"), " prints it with the same flags"),
  copyButton(byId("schema-text"), "Copy the schema"),
);

TABS.forEach((name, place) => {
  byId(`${name}-tab`).addEventListener("click", () => showTab(name));
  byId(`${name}-tab`).addEventListener("keydown", ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (step === undefined) return;
    const next = TABS.at((place + step) % TABS.length);
    showTab(next);
    byId(`${next}-tab`).focus();
  });
});

byId("unfold").addEventListener("click", () => tree.unfoldAll(true));
byId("fold").addEventListener("click", () => tree.unfoldAll(false));

search.addEventListener("input", () => {
  const found = tree.search(search.value);
  byId("found").textContent = search.value && `${number(found)} found`;
});
search.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== "ArrowDown") return;
  event.preventDefault();
  byId("tree").focus();
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  showTab("paths");
  search.focus();
  search.select();
});
document.addEventListener("click", ({ target }) => {
  const link = target.closest("[data-go-to]");
  if (link !== null) goTo(Number(link.dataset.goTo));
});
