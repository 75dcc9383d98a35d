// What a channel's quality means to someone who has to mend it.

/** @type {Record<string, string | undefined>} */
const REMEDIES = {
  flat: "has no signal: check its cable",
  noisy: "is noisy: add gel and press it on",
  mains: "hums: add gel, and move power cables away",
  saturated: "is loose: press it back on",
  missing: "sends nothing: check its cable",
};

/** @param {string} quality */
export function toneOf(quality) {
  if (quality === "good") return "good";
  return quality === "noisy" || quality === "mains" ? "caution" : "bad";
}

/**
 * @param {string} label
 * @param {string} quality
 */
export function remedyFor(label, quality) {
  return `${label} ${REMEDIES[quality] ?? "gives no usable EEG"}.`;
}
