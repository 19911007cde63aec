// The task that piscina runs. The engine's shared memory has to be in place before the stages' modules load.
const { load } = require("./launch.cjs");

module.exports = (task) => {
  globalThis.quoinSharedBuffers = task.buffers;
  const { exports, saveCache } = load("stage-worker", { worker: task });
  saveCache();
  exports.serve(task);
};
