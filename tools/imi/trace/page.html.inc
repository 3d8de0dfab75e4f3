R"html(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>imi trace</title>
<style>
:root {
  color-scheme: light dark;
  --ink: #1d2330; --faint: #667085; --paper: #fff; --panel: #f5f6f8; --line: #d9dde4;
  --accent: #1b57c4; --mark: #ffe9a3; --chosen: #dfe9fc; --literal: #0a7048;
}
@media (prefers-color-scheme: dark) {
  :root {
    --ink: #e4e7ec; --faint: #98a2b3; --paper: #15181e; --panel: #1e222b; --line: #353b48;
    --accent: #8ab4ff; --mark: #594a12; --chosen: #263859; --literal: #72d6a7;
  }
}
* { box-sizing: border-box; }
body {
  margin: 0; height: 100vh; display: flex; flex-direction: column;
  font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper);
}
header, footer {
  display: flex; flex-wrap: wrap; gap: 6px 10px; align-items: center;
  padding: 8px 14px; background: var(--panel);
}
header { border-bottom: 1px solid var(--line); }
footer { border-top: 1px solid var(--line); white-space: pre-wrap; max-height: 20vh; overflow: auto; }
h1 { margin: 0 8px 0 0; font-size: 15px; }
h2 { margin: 14px 0 4px; font-size: 12px; font-weight: 600; color: var(--faint); }
#slider { flex: 1; min-width: 120px; }
#number { width: 7em; }
#cut { color: var(--accent); font-weight: 600; }
main { flex: 1; min-height: 0; display: grid; grid-template-columns: 1fr 1.6fr 0.8fr; }
section { min-width: 0; padding: 0 14px 14px; overflow: auto; border-right: 1px solid var(--line); }
section:last-child { border: 0; }
main.no-program { grid-template-columns: 2.6fr 0.8fr; }
@media (max-width: 760px) { main, main.no-program { display: block; overflow: auto; } }
pre, .term, .steps {
  margin: 0; font: 13px/1.55 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere;
}
#program { tab-size: 4; white-space: pre; }
.line-number { display: inline-block; min-width: 3.5ch; margin-right: 1ch; color: var(--faint); }
mark { color: inherit; background: var(--mark); border-radius: 2px; }
#axiom { padding: 6px 8px; background: var(--panel); border-radius: 4px; }
.pattern { font-weight: 700; }
.literal { color: var(--literal); }
.symbol { cursor: pointer; }
.fold, .steps button { padding: 0; border: 0; font: inherit; background: none; cursor: pointer; }
.fold { color: var(--accent); padding: 0 2px; }
.steps button {
  display: block; width: 100%; color: inherit; text-align: left;
  white-space: pre; overflow: hidden; text-overflow: ellipsis;
}
.steps button:hover, .steps button[aria-current] { background: var(--chosen); }
</style>
</head>
<body>
<header>
  <h1 id="title"></h1>
  <button id="back" title="Left arrow">◀ Back</button>
  <button id="forward" title="Right arrow">Forward ▶</button>
  <button id="over" title="Down arrow: to the next step that is no deeper">Over</button>
  <button id="phrase" title="P: to the next phrase of the program">Next phrase</button>
  <input id="slider" type="range" min="1" aria-label="Step">
  <label>Step <input id="number" type="number" min="1"> of <span id="total"></span></label>
</header>
<main>
  <section id="program-panel">
    <h2>Program</h2><pre id="program"></pre>
  </section>
  <section>
    <h2>Axiom <span id="axiom-name"></span></h2><pre id="axiom"></pre>
    <h2>Redex</h2><div class="term"><mark id="redex"></mark></div>
    <h2>Rewrites to</h2><div class="term" id="result"></div>
    <h2>Variables</h2><div class="term" id="bindings"></div>
    <div id="output-panel" hidden><h2>Output so far</h2><pre id="output"></pre></div>
  </section>
  <section>
    <h2>Steps</h2><div class="steps" id="steps"></div>
  </section>
</main>
<footer><span id="cut"></span><span id="ending"></span></footer>
<script id="data" type="application/json">@DATA@</script>
<script>
"use strict";
// The data's form is described in page.hpp. Only one step's terms, and a window of steps and
// of program lines, are ever in the document, so its size does not depend on the trace's.
const data = JSON.parse(document.getElementById("data").textContent);
const element = (id) => document.getElementById(id);
const steps = data.steps.map(([number, axiom, depth, begin, end, ...bindings]) =>
  ({ number, axiom: data.axioms[axiom], depth, begin, end, bindings }));
const NODES_UNFOLDED = 12;
const NODES_UNFOLDED_IN_INSTANCE = 4;
const STEPS_AROUND = 12;
const LINES_AROUND = 150;
const LINE_REACH = 400;
let current = 0;

function make(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// The nodes nearest to the root, which are shown without a click.
function nearestNodes(root, count = NODES_UNFOLDED) {
  const nearest = new Set([root]);
  for (const id of nearest) {
    for (const child of data.nodes[id].slice(1)) {
      if (nearest.size < count && data.nodes[child].length > 1) nearest.add(child);
    }
  }
  return nearest;
}

function layOut(head, label, children, isNested) {
  const bracketed = (parts) => (isNested ? ["(", ...parts, ")"] : parts);
  if (children.length === 0) return [label];
  if (head.form === "infix") return bracketed([children[0], " ", label, " ", children[1]]);
  if (head.form === "conditional") {
    return bracketed([label, " ", children[0], " then ", children[1], " else ", children[2]]);
  }
  return [label, "(", ...children.flatMap((child, i) => (i ? [", ", child] : [child])), ")"];
}

function foldedTerm(id, isNested) {
  const head = data.heads[data.nodes[id][0]];
  const button = make("button", "fold", head.form === "call" ? head.text + "(…)" : "(…)");
  button.title = "Unfold";
  button.onclick = () => button.replaceWith(term(id, isNested));
  return button;
}

// A shared node is unfolded only where it first occurs: a term may be exponentially large.
function term(id, isNested = false, unfolded = nearestNodes(id)) {
  const [headId, ...children] = data.nodes[id];
  const head = data.heads[headId];
  if (children.length === 0) return make("span", head.form, head.text);
  if (!unfolded.delete(id)) return foldedTerm(id, isNested);
  const label = make("span", "symbol", head.text);
  const parts = children.map((child) => term(child, head.form !== "call", unfolded));
  const shown = make("span", "", ...layOut(head, label, parts, isNested));
  label.onclick = () => shown.replaceWith(foldedTerm(id, isNested));
  return shown;
}

// A side of the step's axiom in bold, with the variables' values put in.
function instance(id, step, isNested = false) {
  const [headId, ...children] = data.nodes[id];
  const head = data.heads[headId];
  if (head.form === "variable") {
    const bound = step.bindings[Number(head.text)];
    const value = term(bound, isNested, nearestNodes(bound, NODES_UNFOLDED_IN_INSTANCE));
    value.title = step.axiom.variables[Number(head.text)];
    return value;
  }
  const parts = children.map((child) => instance(child, step, head.form !== "call"));
  return make("span", "", ...layOut(head, make("span", "pattern", head.text), parts, isNested));
}

// Places are byte offsets into the program's UTF-8.
const program = new TextEncoder().encode(data.program ?? "");
const decoder = new TextDecoder();
const lineStarts = [0];
program.forEach((byte, offset) => { if (byte === 10) lineStarts.push(offset + 1); });
if (program.at(-1) !== 10) lineStarts.push(program.length + 1);

function programLine(number, { begin, end }) {
  const [lineBegin, lineEnd] = [lineStarts[number], lineStarts[number + 1] - 1];
  const from = begin <= lineEnd ? Math.max(lineBegin, begin - LINE_REACH) : lineBegin;
  const to = Math.min(lineEnd, from + 2 * LINE_REACH);
  const clamp = (offset) => Math.min(Math.max(offset, from), to);
  const text = (a, b) => decoder.decode(program.subarray(clamp(a), clamp(b)));
  const phrase = text(begin, end);
  return make("div", "", make("span", "line-number", String(number + 1)),
    from > lineBegin ? "…" : "", text(from, begin), phrase && make("mark", "", phrase),
    text(end, to), to < lineEnd ? "…" : "");
}

function showProgram(step) {
  const line = Math.max(0, lineStarts.findLastIndex((start) => start <= step.begin));
  const first = Math.max(0, line - LINES_AROUND);
  const count = Math.min(lineStarts.length - 1, line + LINES_AROUND) - first;
  element("program").replaceChildren(
    ...Array.from({ length: count }, (_, i) => programLine(first + i, step)));
  element("program").querySelector("mark")?.scrollIntoView({ block: "nearest" });
}

function showNeighbours() {
  const first = Math.max(0, current - STEPS_AROUND);
  const shown = steps.slice(first, first + 2 * STEPS_AROUND + 1);
  const depths = [...new Set(shown.map((step) => step.depth))].sort((a, b) => a - b);
  element("steps").replaceChildren(...shown.map((step, i) => {
    const number = String(step.number).padStart(String(shown.at(-1).number).length);
    const button = make("button", "", make("span", "line-number", number),
      " ".repeat(depths.indexOf(step.depth)) + step.axiom.name);
    if (first + i === current) button.setAttribute("aria-current", "step");
    button.onclick = () => go(first + i);
    return button;
  }));
}

function showOutput() {
  const written = data.output.filter(([afterSteps]) => afterSteps <= current + 1);
  element("output").textContent = written.map(([, text]) => text).join("");
  element("output-panel").hidden = written.length === 0;
}

function go(index) {
  if (steps.length === 0) return;
  current = Math.min(Math.max(Math.trunc(index) || 0, 0), steps.length - 1);
  const step = steps[current];
  element("slider").value = element("number").value = current + 1;
  element("back").disabled = current === 0;
  element("forward").disabled = current === steps.length - 1;
  element("axiom-name").textContent = `${step.axiom.name} (${step.axiom.place})`;
  element("axiom").textContent = step.axiom.text;
  element("redex").replaceChildren(instance(step.axiom.left, step));
  element("result").replaceChildren(instance(step.axiom.right, step));
  element("bindings").replaceChildren(...step.axiom.variables.flatMap((name, i) =>
    (name.startsWith("_") ? [] : [make("div", "", name + " = ", term(step.bindings[i]))])));
  showProgram(step);
  showNeighbours();
  showOutput();
}

function goToNext(test) {
  const next = steps.findIndex((step, i) => i > current && test(step, steps[current]));
  go(next < 0 ? steps.length - 1 : next);
}

const moves = {
  back: () => go(current - 1),
  forward: () => go(current + 1),
  over: () => goToNext((step, now) => step.depth <= now.depth),
  phrase: () => goToNext((step, now) => step.begin !== now.begin || step.end !== now.end),
};
const keys = {
  ArrowLeft: moves.back, ArrowRight: moves.forward, ArrowDown: moves.over, p: moves.phrase,
  Home: () => go(0), End: () => go(steps.length - 1),
};
for (const [id, move] of Object.entries(moves)) element(id).onclick = move;
element("slider").oninput = element("number").onchange = (event) => go(event.target.value - 1);
document.onkeydown = (event) => {
  const isTyping = event.target.id === "number" || event.ctrlKey || event.altKey || event.metaKey;
  if (isTyping || !Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key]();
};
window.onhashchange = () => go(location.hash.slice(1) - 1);

document.title = element("title").textContent = data.title;
element("total").textContent = steps.length.toLocaleString("en");
element("slider").max = element("number").max = steps.length;
element("ending").textContent = data.ending;
element("cut").textContent = data.cut;
element("program-panel").hidden = element("phrase").hidden = data.program === null;
document.querySelector("main").classList.toggle("no-program", data.program === null);
if (steps.length === 0) element("axiom").textContent = "No axiom was applied.";
window.onhashchange();
</script>
</body>
</html>
)html"
