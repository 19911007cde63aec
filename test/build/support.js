import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { commandPath, workspace } from "../support/command.js";

/** A folder with `quoin build --json` and the text of a PDF. */
export function project(context, files) {
  const space = workspace(context, files);
  const quoin = (args, env) => space.runProgram(commandPath("quoin"), args, env);
  return {
    ...space,
    quoin,
    build(...args) {
      const { status, output } = quoin(["build", "--json", ...args], { SOURCE_DATE_EPOCH: "1700000000" });
      return { status, documents: JSON.parse(output).documents };
    },
    text: (name) => space.runProgram("pdftotext", [name, "-"]).output.replace(/\s+/g, " ").trim(),
  };
}

/** Starts a program that the test stops at its end. */
export function background(context, program, args, options) {
  const child = spawn(program, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  const running = { child, output: "", ended: new Promise((resolve) => child.on("close", resolve)) };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (running.output += text));
  context.after(() => child.kill("SIGKILL"));
  return running;
}

export async function until(condition) {
  for (const deadline = Date.now() + 120_000; !condition(); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${condition}`);
  }
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A Redis server of the test's own. */
export async function startRedis(context, port, ...flags) {
  const redis = background(context, "redis-server", [
    "--bind",
    "127.0.0.1",
    "--port",
    `${port}`,
    "--save",
    "",
    ...flags,
  ]);
  await until(() => /Ready to accept/.test(redis.output));
  return redis;
}
