// What both pages call keys, states and results.

/** @import { Model, Stage, Status } from "./types.js" */
import { setText } from "./dom.js";

/**
 * @typedef {object} Label
 * @property {string} text
 * @property {"text" | "command" | "completion"} kind
 */

/**
 * Each key's label, by symbol.
 * @param {Status} status
 * @returns {Label[]}
 */
export function labelsOf({ layout, completions, resting }) {
  const commands = new Map([
    ["_", "Space"],
    ["<backspace>", "Delete"],
    ["<pause>", resting ? "Resume" : "Rest"],
  ]);
  return layout.flat().map((name) => {
    const command = commands.get(name);
    if (command) return { text: command, kind: "command" };
    const rank = Number(/^<word(\d+)>$/.exec(name)?.[1]);
    if (rank > 0) return { text: completions[rank - 1] ?? "···", kind: "completion" };
    return { text: name === "<underscore>" ? "_" : name, kind: "text" };
  });
}

/** @param {Stage} stage */
export function awaitsCalibration(stage) {
  return stage.name === "uncalibrated" || (stage.name === "calibrating" && stage.done === 0);
}

/**
 * The session's state in a word or two, and whether that is good, idle or bad.
 * @param {Status | null} status Null without a connection.
 * @returns {[string, "good" | "idle" | "bad"]}
 */
function stateOf(status) {
  if (status === null) return ["Not connected", "bad"];
  const { stage, flashing, streams } = status;
  const missing = streams.find((stream) => !stream.healthy);
  if (stage.name === "fitting") return [`Fitting, ${percent(stage.progress)}`, "good"];
  if (missing) return [`Waiting for ${missing.role}`, "bad"];
  if (stage.name === "uncalibrated") return ["Not calibrated", "idle"];
  if (!flashing && awaitsCalibration(stage)) return ["Ready to calibrate", "idle"];
  if (!flashing) return ["Paused", "idle"];
  if (stage.name === "typing") return status.resting ? ["Resting", "idle"] : ["Typing", "good"];
  const keys = stage.phrase.length;
  return [`Calibrating, ${Math.min(stage.done + 1, keys)} of ${keys}`, "good"];
}

/**
 * @param {HTMLElement} pill
 * @param {Status | null} status
 */
export function showState(pill, status) {
  const [text, tone] = stateOf(status);
  setText(pill, text);
  pill.dataset.tone = tone;
}

/**
 * What a calibration promises, as pairs of a name and a value.
 * @param {Model} model
 * @returns {[string, string][]}
 */
export function forecastOf({ report: { forecast } }) {
  if (forecast === null) return [];
  return [
    ["Separation (AUC)", forecast.auc.toFixed(2)],
    ["Expected flashes a key", forecast.usable ? forecast.flashes_per_symbol.toFixed(0) : "–"],
  ];
}

/**
 * Never rounds doubt up to certainty.
 * @param {number} probability
 */
export function percent(probability) {
  return probability > 0.99 && probability < 1 ? ">99%" : `${Math.round(probability * 100)}%`;
}
