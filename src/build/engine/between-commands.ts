import { pauseMainLoop } from "../../tex/main-loop.js";

const waiting = new Map<object, () => void>();

function runWaiting(): void {
  for (const [subject, action] of [...waiting]) {
    waiting.delete(subject);
    // If the action takes a checkpoint, a pass that starts from there has the others still to do.
    if (waiting.size > 0) pauseMainLoop(runWaiting);
    action();
  }
}

/** Has `action` run before the next command of the outermost loop, in place of one that waits for the same subject. */
export function betweenCommands(subject: object, action: () => void): void {
  waiting.set(subject, action);
  pauseMainLoop(runWaiting);
}
