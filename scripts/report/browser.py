"""What the browser needs besides the content: the style sheet, and the script."""

STYLE = """
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
html { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: white; }
body { max-width: 74rem; margin: 1.6rem auto; padding: 0 1.2rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; line-height: 1.25; }
h2 { font-size: 1.2rem; margin: 2rem 0 .6rem; padding-top: .6rem; border-top: 1px solid #d8dee6; }
h3 { font-size: 1rem; margin: 1.4rem 0 .4rem; }
p { margin: .5rem 0; } ul { margin: .5rem 0; padding-left: 1.2rem; font-size: .93rem; }
#finding { background: #eef4fb; border-left: 4px solid #2a6fb0; padding: .3rem 1rem; }
#finding p:first-child { font-size: 1.08rem; }
.note, figcaption, dt { color: #55606e; font-size: .87rem; }
.tiles { display: flex; flex-wrap: wrap; gap: .6rem; margin: .7rem 0; }
.tiles div { flex: 1; min-width: 8rem; border: 1px solid #d8dee6; padding: .4rem .8rem;
             display: flex; flex-direction: column-reverse; justify-content: flex-end; }
.tiles dd { font-size: 1.3rem; font-weight: 600; } dd { margin: 0; }
.settings { columns: 20rem; column-gap: 2rem; margin: .4rem 0; font-size: .87rem; }
.settings div { display: flex; gap: 1rem; justify-content: space-between; break-inside: avoid;
                border-bottom: 1px solid #edf0f4; }
h3:has(+ .settings) { font-size: .87rem; margin: .6rem 0 -.3rem; }
.settings dt { flex: none; font-size: inherit; } .settings dd { text-align: right; }
img { max-width: 100%; } figure { margin: 0; }
.gallery { display: flex; flex-wrap: wrap; gap: .6rem; }
.gallery figure { width: 9.6rem; } .gallery img { width: 100%; }
.plots { display: flex; flex-wrap: wrap; gap: .4rem 1.2rem; align-items: center; }
.plots > svg { flex: 1 1 29rem; min-width: 0; max-width: 46rem; }
.plots > .table { flex: 0 1 auto; } .diagram { display: block; width: 100%; }
svg text { font-family: inherit !important; }
.spot { fill: transparent; } circle.spot:hover { stroke: #1c2430; }
.table { overflow: auto; max-height: 38rem; margin: .4rem 0; }
table { border-collapse: collapse; font-size: .87rem; overflow-wrap: normal; }
th, td { text-align: left; padding: .18rem .55rem; border-bottom: 1px solid #e3e8ee; }
td.long { overflow-wrap: anywhere; min-width: 9rem; }
td.long:last-child { min-width: 17rem; }
th { position: sticky; top: 0; z-index: 1; background: white; vertical-align: bottom;
     cursor: pointer; box-shadow: inset 0 -1px #8792a0; }
th[aria-sort=ascending]::after { content: " ▲"; } th[aria-sort=descending]::after { content: " ▼"; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number { white-space: nowrap; }
tbody tr:hover { background: #f4f6f9; } tr.chosen { background: #fdf3d7; }
tfoot { font-weight: 600; }
.bar { display: inline-flex; position: relative; width: 7rem; height: .8rem;
       vertical-align: middle; } .bar.wide { width: 19rem; }
td.number .bar { margin-left: .5rem; }
.bar b { position: absolute; top: -.3rem; bottom: -.3rem; border-left: 2px dashed #c8402f; }
.strip { display: block; width: 24rem; height: 1.15rem; background: #f4f6f9; }
.key { font-size: .87rem; } .key span { margin-right: 1.1rem; white-space: nowrap; }
.key span span, td > .mark { margin-right: .3rem; }
summary { cursor: pointer; margin-top: 1.6rem; font-weight: 600; }
#tip { position: fixed; z-index: 2; pointer-events: none; max-width: 28rem; padding: .3rem .6rem;
       background: #1c2430; color: white; font-size: .87rem; white-space: pre-line; }
.printed { display: none; }
@page { margin: 14mm; }
@media print {
  html { font-size: 10.5px; } body { max-width: none; margin: 0; padding: 0; }
  .table { overflow: visible; max-height: none; } th { position: static; }
  h2, h3, .key, .lead { break-after: avoid; } .note { break-before: avoid; }
  .plots, .diagram, .tiles, .short, tr, figure { break-inside: avoid; }
  .printed { display: block; } .abridged tbody tr:nth-child(n + 51) { display: none; }
  tfoot { display: table-row-group; } details:not([open]), #tip { display: none; }
}
"""

SCRIPT = """
const tip = document.getElementById("tip");

// A grid's tip is that of the cell under the pointer: its column's, its row's, and its own value.
function textAt(element, event) {
  if (!element.dataset.grid) return element.dataset.tip;
  const {columns, rows, values, unit} = element.grid ??= JSON.parse(element.dataset.grid);
  const box = element.getBoundingClientRect();
  const place = (share, all) => Math.max(0, Math.min(all.length - 1, share * all.length | 0));
  const x = place((event.clientX - box.left) / box.width, columns);
  const y = place((event.clientY - box.top) / box.height, rows);
  return `${columns[x]}, ${rows[y]}\\n${values[y][x]}${unit}`;
}

addEventListener("mousemove", event => {
  const element = event.target.closest?.("[data-tip], [data-grid]");
  tip.hidden = !element;
  if (!element) return;
  tip.textContent = textAt(element, event);
  tip.style.left = "0";
  const room = document.documentElement;
  const below = event.clientY + 16;
  tip.style.left = Math.min(event.clientX + 12, room.clientWidth - tip.offsetWidth - 4) + "px";
  tip.style.top = (below + tip.offsetHeight < room.clientHeight ? below :
                   event.clientY - tip.offsetHeight - 8) + "px";
});
addEventListener("scroll", () => { tip.hidden = true; }, true);

// Numbers come first, then text, and empty cells last, whichever way the column is sorted.
function sortBy(header) {
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const each of header.parentNode.cells) each.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const body = header.closest("table").tBodies[0];
  const words = new Intl.Collator("en", {numeric: true});
  const keyed = [...body.rows].map(row => {
    const {dataset, textContent} = row.cells[header.cellIndex];
    return {row, number: +dataset.sort, text: textContent,
            rank: "sort" in dataset ? 0 : textContent ? 1 : 2};
  });
  keyed.sort((a, b) => a.rank - b.rank ||
                       sign * (a.rank ? words.compare(a.text, b.text) : a.number - b.number));
  body.append(...keyed.map(each => each.row));
}

for (const header of document.querySelectorAll("th")) {
  header.tabIndex = 0;
  header.onclick = () => sortBy(header);
  header.onkeydown = event => { if (event.key === "Enter") sortBy(header); };
}
"""
