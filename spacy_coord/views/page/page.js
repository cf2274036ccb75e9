const byId = (id) => document.getElementById(id);
const all = (selector) => [...document.querySelectorAll(selector)];
const sections = all("main section");
const MAX_HIGHLIGHTED = 300;

byId("contents").open = matchMedia("(min-width: 50rem)").matches;
byId("fold").onchange = ({ target }) => {
  document.body.classList.toggle("folded", target.checked);
  all(".aside.open").forEach((aside) => aside.classList.remove("open"));
};
byId("stack-all").onchange = ({ target }) => all(".stack").forEach((box) => (box.checked = target.checked));
byId("text").onclick = ({ target }) => target.closest(".folded .aside")?.classList.toggle("open");
onbeforeprint = () => all(".doubt").forEach((doubt) => (doubt.open = true));
onkeydown = (event) => {
  if (event.key === "/" && event.target !== byId("search")) {
    event.preventDefault();
    byId("search").focus();
  }
};

// A match can run across the elements of several conjuncts.
function ranges(element, query) {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const places = [];
  while (walker.nextNode()) {
    for (let i = 0; i < walker.currentNode.length; i++) places.push([walker.currentNode, i]);
  }
  const found = [];
  for (let at = -1; (at = element.textContent.indexOf(query, at + 1)) >= 0; ) {
    const [node, last] = places[at + query.length - 1];
    const range = new Range();
    range.setStart(...places[at]);
    range.setEnd(node, last + 1);
    found.push(range);
  }
  return found;
}

function search(query) {
  const fold = (text) => text.normalize("NFKC").toLowerCase();
  const parts = (section) => [...section.querySelectorAll(".location, .text")];
  for (const section of sections) {
    section.searchable ??= fold(parts(section).map((part) => part.textContent).join("\n"));
    section.hidden = !section.searchable.includes(fold(query));
  }
  all("main h2").forEach((heading) => (heading.hidden = query !== "" && !fold(heading.textContent).includes(fold(query))));
  const shown = sections.filter((section) => !section.hidden);
  byId("found").value = query ? `${shown.length} / ${sections.length}` : "";
  const marked = query ? shown.slice(0, MAX_HIGHLIGHTED).flatMap(parts) : [];
  CSS.highlights?.set("match", new Highlight(...marked.flatMap((part) => ranges(part, query))));
}

byId("search").oninput = ({ target }) => search(target.value.trim());
// A link must reach a provision that the search has hidden. In a notebook's frame it would
// resolve against the notebook's address, so it is followed here.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link) return;
  if (byId("search").value) search((byId("search").value = ""));
  if (location.protocol === "about:") {
    event.preventDefault();
    byId(link.getAttribute("href").slice(1)).scrollIntoView();
  }
});
