// Many small jobs through one worker, to see that nothing piles up.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Redis } from "ioredis";
import { background, freePort, project, startRedis, until } from "../../build/support.js";
import { commandPath } from "../../support/command.js";
import { makePng } from "../../support/sample-images.js";
import { wordsFrom } from "./growth.js";

const ROUNDS = 10;

/** Each makes a job's files from its number. No two jobs are alike. */
const KINDS = [
  (id) => ({ "main.tex": `${wordsFrom(id, 900)} ${id}\\bye` }),
  (id) => ({
    "main.tex": `\\font\\own=cmr10 at ${600000 + id}sp \\own $$\\sum_{i=${id}} x_i$$ \\input part \\bye`,
    "part.tex": "a",
  }),
  (id) => ({
    "main.tex": '\\directlua{dofile("own.lua")}\\bye',
    "own.lua": `kept = {} for i = 1, 20000 do kept[i] = {i} end unclosed = io.open("main.tex") os.tmpname() tex.print(${id})`,
  }),
  (id) => ({
    "main.tex": "\\saveimageresource{a.png}\\useimageresource\\lastsavedimageresourceindex\\bye",
    "a.png": makePng({ width: 1 + (id % 50), colorType: 6, chunks: { tEXt: `id\0${id}` } }),
  }),
  (id) => ({ "main.tex": `%&book\n${wordsFrom(id, 300)} ${id}\\bye` }),
  (id) => ({ "main.tex": `\\openin1=main.note \\immediate\\openout1=main.note \\immediate\\write1{${id}}a\\bye` }),
  (id) => ({ "main.tex": `\\typo ${id}\\bye` }),
];
const latexJob = (id) => ({
  "main.tex": `\\documentclass{article}\\begin{document}\\section{${id}}\\label{a}\\ref{a}\\end{document}`,
});
const filesOf = (id) => (id % 50 === 49 ? latexJob(id) : KINDS[id % KINDS.length](id));

const procFile = (processId, name) => readFileSync(`/proc/${processId}/${name}`, "utf8");

function childrenOf(processId) {
  const isChild = (name) => {
    try {
      return procFile(name, "status").includes(`\nPPid:\t${processId}\n`);
    } catch {
      return false;
    }
  };
  return readdirSync("/proc").filter((name) => /^\d+$/.test(name) && isChild(name));
}

/** Of a process, with the children that it has and had. */
function usageOf(processId) {
  const family = [processId, ...childrenOf(processId)];
  const sum = (measure) => family.reduce((total, member) => total + measure(member), 0);
  const ticks = (member) =>
    procFile(member, "stat")
      .split(") ")[1]
      .split(" ")
      .slice(11, 15)
      .reduce((all, field) => all + Number(field), 0);
  const megabytes = (member) => Math.round(Number(/VmRSS:\s*(\d+)/.exec(procFile(member, "status"))?.[1] ?? 0) / 1024);
  return {
    workerMegabytes: megabytes(processId),
    engineMegabytes: sum(megabytes) - megabytes(processId),
    descriptors: sum((member) => readdirSync(`/proc/${member}/fd`).length),
    milliseconds: 10 * sum(ticks),
  };
}

async function checkKeys(context, port, jobs) {
  const redis = new Redis(port, "127.0.0.1");
  const keys = await redis.keys("*");
  const lifetimes = await Promise.all(keys.map((key) => redis.ttl(key)));
  redis.disconnect();
  // The queue removes a finished job's entry by its age.
  const lasting = keys.filter((key, i) => lifetimes[i] < 0 && !/^bull:quoin:[\da-f-]{36}$/.test(key));
  context.diagnostic(`${(keys.length / jobs).toFixed(1)} Redis keys a job; ${lasting.length} in all do not expire`);
  assert.ok(lasting.length < 10, `keys stay for ever: ${lasting.slice(0, 20)}`);
}

export const jobsThrough =
  (flags) =>
  async (context, { count = 1000 }) => {
    const space = project(context, {});
    const port = await freePort();
    const redis = `--redis=redis://127.0.0.1:${port}`;
    const env = { ...process.env, TMPDIR: join(space.folder, "temporary") };
    mkdirSync(env.TMPDIR);
    await startRedis(context, port);
    const worker = background(context, commandPath("quoin"), ["worker", "-j1", redis, ...flags], { env });
    await until(() => /waiting/.test(worker.output));
    const size = Math.ceil(count / ROUNDS);
    const rounds = [];
    for (let round = 0, before = 0; round < ROUNDS; round++) {
      const jobs = Array.from({ length: size }, (_, i) => round * size + i);
      for (const id of jobs) {
        mkdirSync(join(space.folder, `${id}`));
        for (const [name, content] of Object.entries(filesOf(id))) space.write(`${id}/${name}`, content);
      }
      const client = background(
        context,
        commandPath("quoin"),
        ["build", "--json", redis, ...jobs.map((id) => `${id}/main.tex`)],
        { cwd: space.folder },
      );
      await client.ended;
      const expected = jobs.map((id) => (filesOf(id)["main.tex"].includes("\\typo") ? "failed" : "built"));
      assert.deepEqual(
        JSON.parse(client.output).documents.map(({ status }) => status),
        expected,
      );
      const { milliseconds, ...usage } = usageOf(worker.child.pid);
      const temporaryFiles = readdirSync(env.TMPDIR).filter((name) => name.startsWith("quoin")).length;
      rounds.push({ ...usage, temporaryFiles, millisecondsAJob: Math.round((milliseconds - before) / size) });
      before = milliseconds;
      context.diagnostic(`after ${(round + 1) * size} jobs: ${JSON.stringify(rounds.at(-1))}`);
    }
    await checkKeys(context, port, ROUNDS * size);
    // An engine grows until it retires, so the halves are compared by their peaks.
    for (const measure of Object.keys(rounds[0])) {
      const [early, late] = [rounds.slice(0, ROUNDS / 2), rounds.slice(ROUNDS / 2)].map((half) =>
        Math.max(...half.map((round) => round[measure])),
      );
      assert.ok(late <= 1.3 * early, `${measure} has grown from ${early} to ${late}`);
    }
  };
