"use strict";

// Draws a run's report. In the portal, explain(market, minute, location) says why a clicked price is what it is.
function showRun(root, data, explain) {
  const { summary } = data;
  const time = minute => {
    const hour = Math.min(Math.floor(minute / 60), data.hours.length - 1);
    return new Date(Date.parse(data.hours[hour] + "Z") + (minute - hour * 60) * 60000).toISOString().slice(0, 16).replace("T", " ");
  };
  const section = title => {
    root.append(element("h2", { id: title.replaceAll(" ", "-") }, title));
    return root.appendChild(element("div", { className: "grid" }));
  };

  root.append(element("h1", {}, summary.scenario), element("p", { className: "quiet" }, `${summary.hours} ${summary.hours === 1 ? "hour" : "hours"} from ${summary.start}. ${summary.cause ?? ""}`), tiles(summary));
  const glance = root.appendChild(element("div", { className: "grid" }));
  drawPrices(glance, data, time, explain);
  drawDispatch(glance, data, time);
  drawMoney(glance, data);
  card(glance, "Worth a look", "").append(element("ul", {}, ...data.events.map(event => element("li", {}, event))));

  const titles = [...data.sections.filter(each => each.charts.length).map(each => each.title), "Network and commitment", "Handoffs"];
  root.append(element("nav", {}, ...titles.map(title => element("a", { href: "#" + title.replaceAll(" ", "-") }, title))));
  for (const { title, charts } of data.sections) {
    if (charts.length) {
      const grid = section(title);
      charts.forEach(chart => drawMetric(grid, chart, data, time));
    } else {
      root.append(element("p", { className: "quiet" }, `${title}: none in this run.`));
    }
  }
  const network = section("Network and commitment");
  if (data.map?.prices.length) drawMap(network, data.map, time, explain);
  drawCommitments(network, data.commitments, time);
  drawSteps(section("Handoffs"), data.steps);
}

function tiles(summary) {
  const tile = (name, value, className = "") => element("div", { className: "card" }, element("span", { className: "quiet" }, name), element("b", { className }, value));
  const { audit, money } = summary;
  return element("div", { className: "tiles" },
    ...summary.markets.filter(each => ["ifm", "rtd"].includes(each.market)).map(each => tile(`${each.market.toUpperCase()} mean price`, `${dollars(each.mean_price)}/MWh`)),
    ...money ? [tile("Load pays day-ahead", dollars(money.day_ahead_load_payments, 0)), tile("Uplift", dollars(money.ifm_uplift + money.real_time_uplift, 0)), tile("The statement sums to", dollars(money.sum))] : [],
    tile(`Audit of ${figure(audit.runs, 0)} market runs`, audit.errors ? `${audit.errors} errors` : "Passed", audit.errors ? "bad" : "good"));
}

// A value holds to the end of its interval.
function steps(line, time) {
  const y = [...line.values, line.values.at(-1)];
  return { x: y.map((_, i) => time(i * line.minutes)), y, name: label(line.name), mode: "lines" };
}

function drawPrices(grid, data, time, explain) {
  const traces = data.prices.map((line, i) => ({ ...steps(line, time), name: line.name.toUpperCase(), line: { shape: "hv", width: 1.6, color: colour(line.name, i) } }));
  const box = card(grid, "Prices", explain ? "What load pays in each market. Drag to zoom, and click a price to have it explained." : "What load pays in each market. Drag to zoom.");
  box.id = "prices";
  plot(box, traces, { height: 340, showlegend: true, xaxis: timeAxis(), yaxis: titled("$/MWh") }, area => area.on("plotly_click", ({ points: [point] }) => {
    const line = data.prices[point.curveNumber];
    explain?.(box, line.name, Math.min(point.pointIndex, line.values.length - 1) * line.minutes);
  }));
}

function drawDispatch(grid, data, time) {
  const order = [...COLOURS.keys()];
  const supply = data.dispatch.filter(line => line.name !== "load").sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  const area = (line, i, sign) => ({
    ...steps({ ...line, values: line.values.map(mw => sign * Math.max(0, sign * mw)) }, time),
    stackgroup: `${sign}`, legendgroup: line.name, showlegend: sign > 0, fillcolor: colour(line.name, i), line: { width: 0, color: colour(line.name, i) },
  });
  const load = data.dispatch.filter(line => line.name === "load").map(line => ({ ...steps(line, time), line: { color: "#000", width: 1.6 } }));
  plot(card(grid, "Dispatch by fuel", "Charging and net exports lie below zero."),
    [...supply.map((line, i) => area(line, i, 1)), ...supply.flatMap((line, i) => line.values.some(mw => mw < 0) ? [area(line, i, -1)] : []), ...load],
    { height: 340, xaxis: timeAxis(), yaxis: titled("MW") });
}

function drawMoney(grid, { money }) {
  if (!money.length) return;
  const box = card(grid, "Where the money went", "The largest charges. Over all of them, what is charged equals what is paid.");
  const row = each => [`${each.code} ${each.name}`, figure(each.charged), figure(each.paid)];
  const sum = (rows, key) => rows.reduce((cents, each) => cents + Math.round(each[key] * 100), 0) / 100;
  const largest = money.toSorted((a, b) => b.charged + b.paid - a.charged - a.paid);
  const total = (name, rows) => [name, figure(sum(rows, "charged")), figure(sum(rows, "paid"))];
  box.append(table(["Charge", "charged, $", "paid, $"], [...largest.slice(0, 8).map(row), ...largest.length > 8 ? [total("All others", largest.slice(8))] : [], total("Total", largest)]));
}

function drawMetric(grid, chart, data, time) {
  const name = chart.metric.replaceAll("_", " ").replace(/\b(ruc|crr)\b/g, word => word.toUpperCase());
  const box = card(grid, name[0].toUpperCase() + name.slice(1), `${chart.definition}.${chart.omitted ? ` ${chart.omitted} smaller series are in metrics.csv.` : ""}`);
  const names = chart.series.map(series => label(series.name.replace(/^\d: /, "")));
  if (chart.over === "totals") {
    plot(box, [{ type: "bar", orientation: "h", y: names, x: chart.series.map(series => series.values[0]), marker: { color: "#6B6B6B" } }],
      { height: 90 + 26 * names.length, xaxis: titled(chart.unit), yaxis: { type: "category", autorange: "reversed" } });
    return;
  }

  const x = chart.over === "hours" ? data.hours.map((_, hour) => time(hour * 60)) : data.days;
  const heads = chart.series.map(series => series.name.split(", ")[0]);
  const tint = i => colour(new Set(heads).size === heads.length ? heads[i] : "", i);
  const traces = chart.series.map((series, i) => ({
    x, y: series.values, name: names[i], type: chart.stacked ? "bar" : "scatter", mode: "lines+markers",
    marker: { color: tint(i), size: 4 }, line: { color: tint(i), width: 1.5 },
  }));
  plot(box, traces, { barmode: "relative", showlegend: names[0] !== "", xaxis: timeAxis(), yaxis: titled(chart.unit) });
}

function drawMap(grid, map, time, explain) {
  const box = card(grid, "Price map", `${map.market.toUpperCase()} prices at each bus. The colours span the moment shown.`);
  const spreads = map.prices.map(prices => prices.reduce((a, b) => Math.max(a, b)) - prices.reduce((a, b) => Math.min(a, b)));
  const slider = element("input", { type: "range", min: 0, max: map.prices.length - 1, ariaLabel: "Time" });
  slider.value = spreads.indexOf(spreads.reduce((a, b) => Math.max(a, b)));
  const clock = element("b", {}, time(map.minutes[slider.value]));
  const along = places => map.lines.flatMap(([from, to]) => [places[from], places[to], null]);
  const axis = name => map.is_geographic ? titled(name) : { visible: false };
  plot(box, [
    { x: along(map.x), y: along(map.y), mode: "lines", line: { color: "#b6bdc5", width: 1 }, hoverinfo: "skip" },
    {
      x: map.x, y: map.y, text: map.buses.map(label), mode: "markers", hovertemplate: "%{text}: $%{marker.color}/MWh<extra></extra>",
      marker: { color: map.prices[slider.value], colorscale: "Viridis", size: map.buses.length > 500 ? 4 : 12, colorbar: { title: { text: "$/MWh" }, thickness: 12 } },
    },
  ], { height: 520, showlegend: false, xaxis: axis("Longitude, °"), yaxis: { ...axis("Latitude, °"), scaleanchor: "x", scaleratio: 1.2 } }, area => {
    slider.oninput = () => {
      clock.textContent = time(map.minutes[slider.value]);
      Plotly.restyle(area, { "marker.color": [map.prices[slider.value]] }, [1]);
    };
    area.on("plotly_click", ({ points: [point] }) => explain?.(box, map.market, map.minutes[slider.value], point.pointIndex));
  });
  box.append(clock, slider);
}

function drawCommitments(grid, spells, time) {
  const units = [...new Set(spells.map(spell => spell.unit))].sort();
  const box = card(grid, "Commitment", units.length ? "When each unit ran, by the first market that had it on." : "No unit needed committing.");
  const traces = [["ifm", "IFM"], ["ruc", "RUC"], ["rtd", "Real time"]].map(([market, name]) => {
    const own = spells.filter(spell => spell.market === market);
    return {
      type: "bar", orientation: "h", name, marker: { color: colour(market) }, hoverinfo: "y+name",
      y: own.map(spell => label(spell.unit)), base: own.map(spell => time(spell.start)), x: own.map(spell => (spell.end - spell.start) * 60000),
    };
  });
  const height = 110 + 15 * Math.min(units.length, 120);
  if (units.length) plot(box, traces, { height, barmode: "overlay", xaxis: timeAxis(), yaxis: { type: "category", categoryorder: "category descending", tickfont: { size: 10 } } });
}

function drawSteps(grid, steps) {
  const bars = {
    type: "bar", orientation: "h", y: steps.map(step => step.service), base: steps.map(step => step.start), x: steps.map(step => step.seconds),
    hovertext: steps.map(step => label(step.step)), hoverinfo: "text+x", marker: { color: "#6B6B6B", line: { color: "#6B6B6B", width: 0.5 } },
  };
  plot(card(grid, "Timeline", "Each step of the first day, by service. Drag to zoom.", true), [bars],
    { height: 320, barmode: "overlay", xaxis: titled("Seconds by the wall clock"), yaxis: { type: "category", autorange: "reversed" } });
}

// Draws runs side by side. Later runs are shown as their change from the first.
function showComparison(root, data) {
  const change = value => value ? (value > 0 ? "+" : "") + figure(value) : "0";
  const cells = row => row.values.map((value, i) => i && value !== null && row.values[0] !== null ? change(value - row.values[0]) : figure(value));
  root.append(element("h1", {}, "Comparison"), element("ul", {}, ...data.runs.slice(1).map((run, i) => element("li", {}, `${run}: ${data.notes[i + 1]}`))));
  const grid = root.appendChild(element("div", { className: "grid" }));
  plot(card(grid, "Prices", "What load pays in the last market that ran."),
    data.prices.map((path, i) => ({ x: path.times, y: path.prices, name: label(data.runs[i]), mode: path.times.length > 1 ? "lines" : "markers", line: { shape: "hv", width: 1.5, color: PALETTE[i % PALETTE.length] } })),
    { height: 420, xaxis: timeAxis(), yaxis: titled("$/MWh") });

  const swing = row => Math.max(...row.values.map(value => Math.abs((value ?? row.values[0]) - row.values[0])));
  const movers = data.profits.toSorted((a, b) => swing(b) - swing(a)).slice(0, 12);
  plot(card(grid, "Who gains", "The largest changes in profit at true cost."),
    data.runs.slice(1).map((run, i) => ({
      type: "bar", orientation: "h", name: label(run), marker: { color: PALETTE[(i + 1) % PALETTE.length] },
      y: movers.map(row => label(row.name)), x: movers.map(row => (row.values[i + 1] ?? row.values[0]) - row.values[0]),
    })), { height: 420, showlegend: true, xaxis: titled("$"), yaxis: { type: "category", autorange: "reversed" } });
  card(grid, "The market", "").append(table(["", ...data.runs], data.measures.map(row => [`${row.name}, ${row.unit}`, ...cells(row)])));
  card(grid, "Profit at true cost, $", "").append(table(["", ...data.runs], data.profits.map(row => [row.name, ...cells(row)])));
}
