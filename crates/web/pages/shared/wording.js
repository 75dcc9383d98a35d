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
 * How far the fit has come, once every cue has had its flashes.
 * @param {Stage} stage
 */
export function fitProgressOf(stage) {
  if (stage.name === "fitting") return stage.progress;
  return stage.name === "calibrating" && stage.done === stage.phrase.length ? 0 : undefined;
}

/**
 * What keeps the person from typing without anyone's wish, and what to do about it.
 * @param {Status} status
 * @param {boolean} hasPresenter Some page holds the right to flash.
 * @returns {{ title: string, text: string } | undefined}
 */
export function faultOf(status, hasPresenter) {
  const { hindrance, streams, flashing, browser_stimuli } = status;
  if (hindrance !== null) return { title: "No usable EEG", text: explain(hindrance, status) };
  const missing = streams.find((stream) => !stream.healthy);
  if (missing) {
    return { title: `Waiting for ${missing.role}`, text: explain(missing.description, status) };
  }
  if (!flashing || !browser_stimuli || hasPresenter) return undefined;
  const text = "Open the speller page on the person's screen, and accept its warning.";
  return { title: "No page is flashing", text };
}

/**
 * The service's message as a sentence, and what will happen once its fault is mended.
 * @param {string} message
 * @param {Status} status
 */
function explain(message, { stage, paused }) {
  const sentence = message.charAt(0).toUpperCase() + message.slice(1).replace(/\.?$/, ".");
  if (stage.name === "uncalibrated") return sentence;
  const activity = stage.name === "typing" ? "typing" : "the calibration";
  const sequel = paused ? "waits until someone starts it" : "goes on by itself";
  return `${sentence}\n\nOnce that is mended, ${activity} ${sequel}.`;
}

/**
 * The session's state in a few words. It is good only while the work is going on.
 * @param {Status | null} status Null without a connection.
 * @param {boolean} hasPresenter
 * @returns {[string, "good" | "idle" | "bad"]}
 */
function stateOf(status, hasPresenter) {
  if (status === null) return ["Not connected", "bad"];
  const { stage, flashing } = status;
  const fault = faultOf(status, hasPresenter);
  if (fault) return [fault.title, "bad"];
  const progress = fitProgressOf(stage);
  if (progress !== undefined) return [`Fitting, ${percent(progress)}`, "good"];
  if (stage.name === "uncalibrated") return ["Not calibrated", "idle"];
  if (!flashing) return [awaitsCalibration(stage) ? "Ready to calibrate" : "Paused", "idle"];
  if (status.awaits_flashes) return ["Waiting for flashes", "idle"];
  if (stage.name !== "calibrating")
    return status.resting ? ["Resting", "idle"] : ["Typing", "good"];
  if (status.readiness !== null) return [`Calibrating, ${percent(status.readiness)}`, "good"];
  return [`Calibrating, ${stage.done + 1} of ${stage.phrase.length}`, "good"];
}

/**
 * @param {HTMLElement} pill
 * @param {Status | null} status
 * @param {boolean} hasPresenter
 */
export function showState(pill, status, hasPresenter) {
  const [text, tone] = stateOf(status, hasPresenter);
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
