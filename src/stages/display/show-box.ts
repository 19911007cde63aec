/** A list in full, one node to a line (§182). */
import { type NodeId, NodeType, NULL, next, nodeType } from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { endLine, print, printInt } from "../../core/print.js";
import { describeNoad } from "./noads.js";
import { describeNode } from "./nodes.js";
import { startLine } from "./parts.js";
import { describeWhatsit } from "./whatsits.js";

/** Shows a list, by default within `\showboxdepth` and `\showboxbreadth`, and leaves its last line open. */
export function showNodeList(
  list: NodeId,
  depthLimit: number = values[Int.ShowBoxDepth],
  breadthLimit: number = values[Int.ShowBoxBreadth] > 0 ? values[Int.ShowBoxBreadth] : 5,
): void {
  const showList = (first: NodeId, prefix: string): void => {
    if (prefix.length > depthLimit) {
      if (first !== NULL) print(" []");
      return;
    }
    const place = { prefix, depthLimit, showList };
    for (let node = first, count = 1; node !== NULL; node = next[node], count++) {
      startLine(prefix);
      if (values[Int.TracingOnline] < -2) printInt(node);
      if (count > breadthLimit) {
        print("etc.");
        return;
      }
      const type = nodeType[node];
      if (type === NodeType.Whatsit) describeWhatsit(node, place);
      else if (type >= NodeType.Style && type <= NodeType.Fence) describeNoad(node, place);
      else describeNode(node, place);
    }
  };
  showList(list, "");
}

export function showBox(list: NodeId): void {
  showNodeList(list);
  endLine();
}
