// A reproduction as one HTML page, which loads nothing and runs no script.
import { chartMarkup } from './chart.js';
import { cellsOf, grouped, type Reproduction, type Section, type Study } from './findings.js';
import { markup, Markup } from './markup.js';

const STYLE = new Markup(`
:root { color-scheme: light dark; --ink: #1c2430; --soft: #5a6675; --rule: #dde2e9; --paper: #fff;
  --tag: #fdf0d2; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e4e9f0; --soft: #9ba7b6; --rule: #323b47; --paper: #14181e; --tag: #4a3b15; }
}
body { max-width: 1120px; margin: 0 auto; padding: 24px 20px 64px; color: var(--ink);
  background: var(--paper); font: 15px/1.5 system-ui, sans-serif; }
h1 { margin-bottom: 8px; }
h2 { margin: 48px 0 2px; padding-top: 20px; border-top: 2px solid var(--ink); }
h3 { margin: 32px 0 2px; }
p { margin: 4px 0 10px; max-width: 75ch; }
a { color: inherit; }
nav { display: flex; flex-wrap: wrap; gap: 4px 24px; margin-top: 16px; }
.soft, .not-run, thead { color: var(--soft); }
.tag { margin-right: 8px; padding: 1px 8px; border-radius: 4px; color: var(--ink);
  background: var(--tag); font-size: 13px; white-space: nowrap; }
.columns { display: grid; grid-template-columns: minmax(0, 6fr) minmax(0, 5fr); gap: 12px 40px;
  align-items: start; }
@media (max-width: 820px) { .columns { grid-template-columns: minmax(0, 1fr); } }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 0 4px 16px; border-bottom: 1px solid var(--rule); text-align: right;
  font-weight: 400; }
th:first-child { padding-left: 0; text-align: left; overflow-wrap: anywhere; }
@media (min-width: 821px) { td { white-space: nowrap; } }
td.ours { font-weight: 600; }
aside { font-size: 14px; }
table + aside { margin-top: 14px; }
figure { margin: 4px 0 16px; break-inside: avoid; }
figcaption { font-weight: 600; }
svg { overflow: visible; }
svg path { stroke: var(--rule); }
svg text { fill: var(--soft); font-size: 12px; text-anchor: middle; }
svg .end { text-anchor: end; }
.line, .rings { fill: none; stroke: currentColor; stroke-width: 2; stroke-linejoin: round; }
.rings { stroke-width: 1.5; }
.dots { fill: currentColor; }
.colour0 { color: #1f7fc4; } .colour1 { color: #d9620f; } .colour2 { color: #0f9d75; }
.colour3 { color: #b866a8; } .colour4 { color: #8a8f1f; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 18px; margin: 4px 0; padding: 0; list-style: none;
  font-size: 13px; }
.legend svg { margin-right: 6px; }
`);

export function reportHtml({
  version,
  time,
  machine,
  seed,
  effort,
  studies,
}: Reproduction): string {
  const links = studies.map((s) => markup`<a href="#${s.name}">${s.number}. ${s.title}</a>`);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>The published studies, re-run by gridwarden</title><style>${STYLE}</style></head><body>
<h1>The published studies, re-run</h1>
<p>Each figure of ours was computed in this run, and stands beside the published one. Where the
original data cannot be had, a generated stand-in takes its place and is marked so.</p>
<p class="soft">gridwarden ${version}, ${time.slice(0, 16).replace('T', ' ')} UTC, seed ${seed},
${effort} effort<br>${machine}</p>
<nav>${links}</nav>
${studies.map(studyMarkup)}
</body></html>
`.text;
}

function studyMarkup({ number, name, title, authors, work, seconds, sections }: Study): Markup {
  return markup`<section id="${name}"><h2>${number}. ${title}</h2>
<p class="soft">${authors}, <cite>${work}</cite>. Re-run in ${grouped(seconds, 1)} s.</p>
${sections.map(sectionMarkup)}</section>\n`;
}

function sectionMarkup({ title, input, standIn, figures, notes, charts = [] }: Section): Markup {
  const rows = figures.map((figure) => {
    const [name, published, ours] = cellsOf(figure);
    return markup`<tr><th scope="row">${name}</th><td>${published}</td>
<td class="${figure.notRun ? 'not-run' : 'ours'}">${ours}</td></tr>\n`;
  });
  const explained = markup`<aside>${notes.map((note) => markup`<p>${note}</p>`)}</aside>`;
  // The notes fill whichever column is the shorter.
  const underTable = charts.length > 0 && figures.length < 14;
  return markup`<h3>${title}</h3>
<p class="soft">${standIn && markup`<span class="tag">stand-in</span>`}${input}</p>
<div class="columns"><div><table>
<thead><tr><th>Figure</th><th>Published</th><th>gridwarden</th></tr></thead>
<tbody>${rows}</tbody></table>${underTable && explained}</div>
<div>${charts.map(chartMarkup)}${!underTable && explained}</div></div>\n`;
}
