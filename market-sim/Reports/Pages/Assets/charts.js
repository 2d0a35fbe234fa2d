"use strict";

// The Okabe-Ito colours, which colour-blind readers can tell apart. A market or a fuel always has the same one.
const PALETTE = ["#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#6B6B6B", "#000000"];
const COLOURS = new Map(Object.entries({
  ifm: "#0072B2", ruc: "#CC79A7", hasp: "#56B4E9", fmm: "#009E73", rtd: "#D55E00",
  nuclear: "#CC79A7", geothermal: "#882255", biomass: "#999933", coal: "#444444", hydro: "#0072B2", "net imports": "#AAAAAA",
  gas: "#D55E00", ng: "#D55E00", oil: "#8C510A", wind: "#56B4E9", solar: "#F0E442", storage: "#009E73",
}));

const colour = (name, index) => COLOURS.get(name) ?? PALETTE[index % PALETTE.length];
const figure = (value, digits = 2) => value?.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits }) ?? "";
const dollars = (value, digits = 2) => (value < 0 ? "-$" : "$") + figure(Math.abs(value), digits);

// Plotly reads a few HTML tags in its labels, so users' names are escaped.
const label = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

// Strings among the children become text, never markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function card(parent, title, note, wide) {
  return parent.appendChild(element("div", { className: wide ? "card wide" : "card" }, element("h3", {}, title), element("p", { className: "quiet" }, note)));
}

function table(header, rows) {
  const row = (tag, cells) => element("tr", {}, ...cells.map(cell => element(tag, {}, cell)));
  return element("div", { className: "scroll" }, element("table", {}, row("th", header), ...rows.map(cells => row("td", cells))));
}

// A chart is drawn when it first comes near the screen.
function plot(parent, traces, { height = 300, xaxis, yaxis, ...layout }, onDrawn) {
  const area = parent.appendChild(element("div", { className: "plot", style: `min-height: ${height}px` }));
  const axis = { automargin: true, gridcolor: "#eceff2", zerolinecolor: "#b6bdc5" };
  const watcher = new IntersectionObserver(async entries => {
    if (!entries.some(entry => entry.isIntersecting)) return;
    watcher.disconnect();
    await Plotly.newPlot(area, traces, {
      height, margin: { l: 8, r: 8, t: 8, b: 8 }, font: { family: "system-ui, sans-serif", size: 12 }, showlegend: traces.length > 1,
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal" }, xaxis: { ...axis, ticks: "outside", ticklen: 7, tickcolor: "#dde1e6", ...xaxis }, yaxis: { ...axis, ...yaxis }, ...layout,
    }, { responsive: true, displayModeBar: false });
    onDrawn?.(area);
  }, { rootMargin: "600px" });
  watcher.observe(area);
  return area;
}

const titled = (text, more) => ({ title: { text, standoff: 8 }, ...more });
const timeAxis = () => ({ type: "date", tickformatstops: [{ dtickrange: [null, 86399999], value: "%H:%M" }, { dtickrange: [86400000, null], value: "%b %-d" }], title: { text: "Local time", standoff: 8 } });
