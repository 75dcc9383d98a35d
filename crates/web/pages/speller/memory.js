// What a tab keeps across a reload. A browser that forbids storage only forgets.

/**
 * `acceptedBy` is the person for whom the warning was accepted, or "" for one without a name.
 * @type {{ acceptedBy: string | null, presentedAs: number | null }}
 */
export const memory = { acceptedBy: null, presentedAs: null };

try {
  Object.assign(memory, JSON.parse(sessionStorage.getItem("bayespell") ?? "{}"));
} catch (error) {
  console.warn("nothing is kept across a reload", error);
}

/** @param {Partial<typeof memory>} facts */
export function remember(facts) {
  Object.assign(memory, facts);
  try {
    sessionStorage.setItem("bayespell", JSON.stringify(memory));
  } catch (error) {
    console.warn("nothing is kept across a reload", error);
  }
}
