/** @import { Band, Model } from "../shared/types.js" */
import { byId, element, shape } from "../shared/dom.js";

/**
 * Plots each channel's or component's responses, all on one scale, the clearest first.
 * @param {Model | null} model
 */
export function showResponses(model) {
  const { names = [], target = [], non_target = [] } = model?.report.responses ?? {};
  const step = model?.step ?? 0;
  const edges = [...target, ...non_target].flatMap((band) => [...band.lower, ...band.upper]);
  const limit = roundUp(edges.reduce((most, edge) => Math.max(most, Math.abs(edge)), 0.01));
  const figures = names.flatMap((name, place) => {
    const [attended, ignored] = [target[place], non_target[place]];
    if (attended === undefined || ignored === undefined) return [];
    const samples = Math.max(1, attended.mean.length - 1);
    const frame = { viewBox: `0 ${-limit} ${samples} ${2 * limit}`, preserveAspectRatio: "none" };
    const plot = shape(
      "svg",
      { role: "img", "aria-label": `Target and non-target responses of ${name}` },
      ...axes(samples * step * 1000, limit),
      shape("svg", frame, curve(ignored, "idle"), curve(attended, "good")),
    );
    const differences = attended.mean.map((mean, sample) => mean - (ignored.mean[sample] ?? 0));
    const figure = element("figure", "", element("figcaption", "", name), plot);
    return [{ figure, contrast: Math.hypot(...differences) }];
  });
  figures.sort((left, right) => right.contrast - left.contrast);
  byId("responses").replaceChildren(...figures.map(({ figure }) => figure));
}

/**
 * @param {Band} band
 * @param {string} tone
 */
function curve({ lower, mean, upper }, tone) {
  /** @param {number[]} values */
  const points = (values) => values.map((value, sample) => `${sample},${-value}`);
  return shape(
    "g",
    { "data-tone": tone },
    shape("polygon", { points: [...points(upper), ...points(lower).reverse()].join(" ") }),
    shape("polyline", { points: points(mean).join(" ") }),
  );
}

/**
 * @param {number} milliseconds
 * @param {number} limit
 */
function axes(milliseconds, limit) {
  const marks = [limit, 0, -limit].flatMap((value, place) => {
    const y = `${50 * place}%`;
    return [
      shape("line", { x1: 0, x2: "100%", y1: y, y2: y }),
      shape("text", { x: -6, y, dy: 4, "text-anchor": "end" }, String(value).replace("-", "−")),
    ];
  });
  const spacing = roundUp(milliseconds / 4);
  for (let time = 0; time < milliseconds; time += spacing) {
    const place = { x: `${(100 * time) / milliseconds}%`, y: "100%", dy: 15 };
    const text = time + spacing < milliseconds ? `${time}` : `${time} ms`;
    marks.push(shape("text", { ...place, "text-anchor": "middle" }, text));
  }
  return marks;
}

/**
 * Rounds up to a number that reads well on an axis.
 * @param {number} value
 */
function roundUp(value) {
  const unit = 10 ** Math.floor(Math.log10(value));
  const multiple = [1, 1.5, 2, 3, 4, 5, 6, 8].find((round) => round * unit >= value) ?? 10;
  return Number((multiple * unit).toPrecision(2));
}
