/** The shipout stage, for the pipeline and for Lua's `vf` library. See docs/output.md. */
export { deflateContent, type PageJob, pageExecutor, renderPage } from "./page-job.js";
export { currentPacket, type PacketMachine } from "./virtual.js";
