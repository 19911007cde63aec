// The task that piscina runs. The engine's shared memory has to be in place before the stages' modules load.
const launch = require("./launch.cjs");

module.exports = (task) => {
  globalThis.quoinSharedBuffers = task.buffers;
  launch("stage-worker").serve(task);
};
