"use strict";

const view = document.getElementById("view");
const list = lines => element("ul", {}, ...lines.map(line => element("li", {}, line)));
const field = (name, input) => element("label", {}, name, input);
const choice = (name, values) => element("select", { name }, ...values.map(value => element("option", { value }, value)));

class Refusal extends Error {
  constructor(lines) {
    super(lines[0]);
    this.lines = lines;
  }
}

async function send(path, body) {
  const response = await fetch("api/" + path, { method: body ? "POST" : "GET", body, headers: { Authorization: `Bearer ${sessionStorage.token ?? ""}` } });
  if (response.ok) return response;
  if (response.status === 401 && (sessionStorage.token = prompt("This portal's token") ?? "")) return send(path, body);
  const problem = await response.json();
  throw new Refusal(problem.errors?.map(error => `${error.file}${error.line ? ` line ${error.line}` : ""}: ${error.cause}`) ?? [problem.detail]);
}

const api = async (path, body) => (await send(path, body)).json();

// Runs an action, and shows on the page why it was refused.
async function attempt(action) {
  const errors = document.getElementById("errors");
  errors.replaceChildren();
  try {
    await action();
  } catch (error) {
    errors.append(...list(error.lines ?? [error.message]).children);
    errors.scrollIntoView();
  }
}

// A form that posts the fields which were filled in, and then opens the run that it started.
function starter(path, action, query, ...fields) {
  const form = element("form", {}, ...fields, field("Rules, as rule=value", element("input", { name: "set", placeholder: "mitigation=off" })), element("button", {}, action));
  form.onsubmit = event => {
    event.preventDefault();
    const body = new FormData();
    for (const [name, value] of new FormData(form)) {
      if (name === "set") value.split(/\s+(?=\w+=)/).forEach(rule => body.append(name, rule));
      else if (value.name ?? value) body.append(name, value);
    }
    if (body.has("files")) body.delete("scenario");
    attempt(async () => location.assign(`?run=${(await api(path, body)).id}${query}`));
  };
  return form;
}

async function showHome() {
  view.append(element("h1", {}, "Runs"));
  const grid = view.appendChild(element("div", { className: "grid" }));
  card(grid, "Start a run", "A bundled scenario, or your own: its files, a zip or a workbook.", true).append(starter("runs", "Run", "",
    field("Scenario", choice("scenario", await api("scenarios"))), field("Or upload", element("input", { type: "file", name: "files", multiple: true })),
    field("First day", element("input", { type: "date", name: "date" }))));
  const runs = (await api("runs")).reverse();
  card(grid, "Earlier runs", runs.length ? "Newest first." : "There are none yet.", true)
    .append(runs.length ? table(["Scenario", "Run", "Status"], runs.map(run => [element("a", { href: `?run=${run.id}` }, run.scenario), run.id.slice(-6), run.status])) : "");
}

async function follow(id) {
  const box = view.appendChild(element("div", { className: "card" }));
  const cancel = element("button", { onclick: () => attempt(() => api(`runs/${id}/cancel`, new FormData())) }, "Cancel");
  const progress = box.appendChild(element("div", {}));
  box.append(cancel);
  for (let run; (run = await api(`runs/${id}`)).status === "running";) {
    progress.replaceChildren(element("h1", {}, run.scenario), element("p", {}, run.clock ? `Dispatch at ${run.clock.slice(0, 16).replace("T", " ")}: ${dollars(run.price)}/MWh` : "The day-ahead markets are clearing."),
      ...run.stages.map(stage => field(`${stage.stage} ${stage.done}/${stage.total}`, element("progress", { max: stage.total, value: stage.done }))));
    await new Promise(resume => setTimeout(resume, 400));
  }
  box.remove();
}

async function explainPrice(id, box, market, minute, bus) {
  const { price, handoffs } = await api(`runs/${id}/explanation?market=${market}&minute=${minute}${bus === undefined ? "" : `&bus=${bus}`}`);
  box.querySelector(".explanation")?.remove();
  box.append(element("div", { className: "explanation" }, element("b", {}, price[0]), list(price.slice(1)),
    element("details", {}, element("summary", {}, "The handoffs behind it"), list(handoffs.map(link => `${link.title}: ${link.changes.join("; ")}`)))));
}

async function showStatement(id, box) {
  const who = choice("coordinator", ["", ...(await api(`runs/${id}/statement`)).coordinators]);
  const body = element("div", { id: "statement" });
  const show = code => attempt(async () => {
    const { charges, lines } = await api(`runs/${id}/statement?coordinator=${encodeURIComponent(who.value)}${code ? `&code=${code}` : ""}`);
    const link = charge => element("a", { href: "#statement", onclick: () => show(charge.code) }, `${charge.code} ${charge.name}`);
    const total = charges.reduce((sum, charge) => sum + charge.charged - charge.paid, 0);
    body.replaceChildren(table(["Charge", "amount, $"], [...charges.map(charge => [link(charge), figure(charge.charged - charge.paid)]), ["Total", figure(total)]]), list(lines));
  });
  who.onchange = () => show();
  box.append(field("Coordinator", who), body);
}

async function download(id) {
  const href = URL.createObjectURL(await (await send(`runs/${id}/results`)).blob());
  element("a", { href, download: `${id}.zip` }).click();
}

async function showOne(id, original) {
  await follow(id);
  if (original) {
    showComparison(view, await api(`runs/${original}/comparison?with=${id}`));
    view.append(element("p", {}, element("a", { href: `?run=${id}` }, "The replay's own report")));
    return;
  }

  showRun(view, await api(`runs/${id}/report`), (...price) => attempt(() => explainPrice(id, ...price)));
  const glance = view.querySelector(".grid");
  card(glance, "Replay", "Runs this day again with a bid set or other rules, and compares the two.").append(
    starter(`runs/${id}/replays`, "Replay", `&original=${id}`, field("Bid set", element("input", { type: "file", name: "bids" }))),
    element("p", {}, element("a", { href: "#", onclick: () => attempt(() => download(id)) }, "Download this run's tables")));
  await showStatement(id, card(glance, "Statements", "A charge is positive. Click one for the working of its first 300 lines."));
}

const query = new URLSearchParams(location.search);
const runId = name => query.has(name) ? encodeURIComponent(query.get(name)) : null;
attempt(() => query.has("run") ? showOne(runId("run"), runId("original")) : showHome());
