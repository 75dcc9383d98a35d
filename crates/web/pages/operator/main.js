// The operator page.

/** @import { Model, Status, ToPage } from "../shared/types.js" */
import { byId, element, setProperties, setText, showFigures, whenChanged } from "../shared/dom.js";
import { Link, addressOf } from "../shared/link.js";
import { faultOf, forecastOf, percent, showState } from "../shared/wording.js";
import { PosteriorGrid } from "./posterior.js";
import { showResponses } from "./responses.js";
import { Traces } from "./traces.js";

/** @type {Status | null} Null without a connection. */
let status = null;
let hasPresenter = false;

const link = new Link("operator", { receive, lose });
const traces = new Traces();
const posterior = new PosteriorGrid();

/** @param {ToPage} message */
function receive(message) {
  switch (message.type) {
    case "hello":
      // The service may have been restarted without a model.
      return showModel(null);
    case "status":
      status = message;
      return refresh();
    case "presenter":
      hasPresenter = message.page !== null;
      return refresh();
    case "model":
      return showModel(message);
    case "signal":
      return traces.add(message);
    case "posterior":
      return posterior.show(message);
    case "trial_over":
      return posterior.conclude(message);
  }
}

function lose() {
  status = null;
  refresh();
}

function refresh() {
  showState(byId("state"), status, hasPresenter);
  showFault(status && faultOf(status, hasPresenter));
  byId("cards").classList.toggle("stale", status === null);
  for (const [command, isPossible] of COMMANDS) {
    byId(command).toggleAttribute("disabled", status === null || !isPossible(status));
  }
  if (status === null) return;
  byId("simulated").hidden = !status.simulated;
  const lacksEeg = status.streams.some(({ role, healthy }) => role === "EEG" && !healthy);
  // Hindered EEG still arrives, and its traces show which electrode to mend.
  byId("traces").classList.toggle("stale", lacksEeg && status.hindrance === null);
  if (setText(byId("text"), status.text)) byId("text").scrollTop = byId("text").scrollHeight;
  posterior.label(status);
  showRates(status);
  const description = hasPresenter ? "A speller page presents." : "Open the speller page.";
  const display = { role: "Display", healthy: hasPresenter, description };
  showStreams(status.browser_stimuli ? [...status.streams, display] : status.streams);
  showNotices(status.notices);
}

/** @type {["calibrate" | "undo" | "pause" | "start", (status: Status) => boolean][]} */
const COMMANDS = [
  ["calibrate", ({ stage }) => stage.name !== "fitting"],
  ["undo", ({ stage, selections }) => stage.name === "typing" && selections > 0],
  // Also while nothing flashes: it keeps an interrupted page from resuming by itself.
  ["pause", ({ stage }) => stage.name !== "uncalibrated"],
  ["start", ({ stage, paused, resting }) => stage.name !== "uncalibrated" && (resting || paused)],
];

/** @param {ReturnType<typeof faultOf> | null} fault */
function showFault(fault) {
  byId("fault").hidden = !fault;
  setText(byId("fault-title"), fault ? `${fault.title}.` : "");
  setText(byId("fault-text"), fault?.text ?? "");
}

/** @param {Status} status */
function showRates(status) {
  /** @type {[string, string][]} */
  const figures = [
    ["Characters a minute", status.characters_per_minute?.toFixed(1) ?? "–"],
    ["Flashes a selection", status.flashes_per_selection?.toFixed(0) ?? "–"],
    ["Selections", String(status.selections)],
  ];
  if (status.browser_stimuli) figures.push(["Late frames", String(status.late_frames)]);
  if (status.measured_latency_ms !== null) {
    figures.push(["Measured latency", `${status.measured_latency_ms.toFixed(0)} ms`]);
  }
  showFigures(byId("rates"), figures);
}

const showStreams = whenChanged((/** @type {Status["streams"]} */ streams) => {
  const items = streams.map(({ role, healthy, description }) => {
    const name = element("span", "dot", healthy ? role : `${role}: not ready`);
    name.dataset.tone = healthy ? "good" : "bad";
    return element("li", "", name, element("p", "muted", description));
  });
  byId("streams").replaceChildren(...items);
});

const showNotices = whenChanged((/** @type {Status["notices"]} */ notices) => {
  const items = notices.map(({ time, message }) =>
    element("li", "", element("time", "", time), message),
  );
  byId("notices").replaceChildren(...items.reverse());
});

/** @param {Model | null} model */
function showModel(model) {
  const { sources = [], warnings = [] } = model?.report ?? {};
  setText(byId("method"), model ? describe(model) : "None yet. Calibrate to fit one.");
  showFigures(byId("forecast"), model ? forecastOf(model) : []);
  byId("warnings").replaceChildren(...warnings.map((warning) => element("li", "", warning)));
  const ranked = [...sources].sort((left, right) => right.probability - left.probability);
  const items = ranked.map(({ name, probability }) => {
    const gauge = element("div", "gauge");
    setProperties(gauge, { upper: probability });
    const share = element("span", "", percent(probability));
    return element("li", "", element("span", "", name), gauge, share);
  });
  byId("sources").replaceChildren(...items);
  showResponses(model);
}

/** @param {Model} model */
function describe({ method, report: { variant, trials, learnt_selections } }) {
  const learnt = learnt_selections > 0 ? `, ${learnt_selections} learnt since` : "";
  return `${variant ? `${method} (${variant})` : method} · ${trials} cued keys${learnt}`;
}

for (const [type] of COMMANDS) byId(type).addEventListener("click", () => link.send({ type }));
document.addEventListener(
  "keydown",
  ({ key }) => key === "Escape" && link.send({ type: "escape" }),
);
byId("speller").setAttribute("href", addressOf("/"));
