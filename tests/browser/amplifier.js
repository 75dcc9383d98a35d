import { spawn } from "node:child_process";
import { fileAt } from "./demo.js";

/**
 * Starts `amplifier.py`, which says what the arguments are.
 * @param {string} keys
 * @param {string} wanted
 */
export function startAmplifier(keys, wanted) {
  // Without this file, liblsl would multicast to the network.
  const env = { ...process.env, LSLAPICFG: fileAt("crates/transport/src/loopback.cfg") };
  const options = [fileAt("tests/browser/amplifier.py"), keys, wanted];
  return spawn("python3", options, { env, stdio: ["pipe", "inherit", "inherit"] });
}
