// The report's look, on a screen and on paper. It uses the reader's own fonts.

export const STYLE = `
* { box-sizing: border-box; print-color-adjust: exact; }
html { background: #f4f5f8; color: #1b2230; font: 14px/1.55 Inter, system-ui, sans-serif; }
body { max-width: 880px; margin: 32px auto; padding: 48px 56px; background: #fff; border: 1px solid #e2e5eb;
  border-radius: 10px; overflow-wrap: anywhere; }
h1 { margin: 2px 0 4px; font-size: 28px; line-height: 1.2; letter-spacing: -0.015em; }
h2 { margin: 38px 0 12px; padding-bottom: 6px; border-bottom: 1px solid #e2e5eb; font-size: 17px; }
h3 { margin: 20px 0 6px; font-size: 14px; }
h2, h3 { break-after: avoid; }
p, ul { margin: 8px 0; }
ul { padding-left: 20px; }
.note, h3 span { color: #5a6474; font-size: 12.5px; font-weight: 400; }
h3 span { margin-left: 8px; }
.description { white-space: pre-line; }
.verdict { margin: 24px 0 16px; padding: 14px 20px; border-left: 4px solid var(--ink); border-radius: 6px;
  background: var(--wash); --ink: #2458d3; --wash: #ebf1fe; }
.verdict.unique { --ink: #0b6e4f; --wash: #e5f5ee; }
.verdict.ambiguous { --ink: #8a5200; --wash: #fdf3df; }
.verdict.no-fit { --ink: #b4232c; --wash: #fdeced; }
.verdict p { margin: 6px 0 0; }
.verdict h2 { margin: 0; padding: 0; border: 0; color: var(--ink); font-size: 19px; line-height: 1.35; }
dl { display: flex; flex-wrap: wrap; gap: 10px; margin: 0; }
dl div { flex: 1 1 130px; padding: 9px 14px; border: 1px solid #e2e5eb; border-radius: 6px; }
dt { color: #5a6474; font-size: 12px; }
dd { margin: 0; font-size: 18px; font-weight: 600; }
.table { margin: 8px 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 9px; border-bottom: 1px solid #eceef3; text-align: left; overflow-wrap: break-word; }
th { border-color: #c9cfd9; color: #5a6474; font-size: 12px; font-weight: 600; vertical-align: bottom; }
.number { text-align: right; }
td.number:not(.pair td) { white-space: nowrap; }
.good { color: #0b6e4f; font-weight: 600; }
.bad { color: #b4232c; font-weight: 600; }
.key { margin-right: 14px; }
.key i { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 50%; }
figure { margin: 0; }
figure, tr, .verdict { break-inside: avoid; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0 16px; align-items: start; }
svg { display: block; width: 100%; height: auto; fill: none; stroke-linecap: round; stroke-linejoin: round; }
svg text { fill: #5a6474; font-size: 11px; text-anchor: middle; }
svg .title { fill: #1b2230; font-size: 12px; }
svg .start { text-anchor: start; }
svg .end { text-anchor: end; }
svg .grid { stroke: #eceef3; }
svg .frame { stroke: #8b94a3; }
svg .outline { stroke-linecap: butt; }
@media (max-width: 700px) { body { margin: 0; padding: 20px; } .pair { display: block; } }
@page { margin: 16mm; }
@media print {
  html { background: none; font-size: 12.5px; }
  body { max-width: none; margin: 0; padding: 0; border: 0; }
  .pair { display: grid; }
  .table { overflow: visible; }
  table { font-size: 11.5px; }
}
`;
