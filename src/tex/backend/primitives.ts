/** The back end's primitives, and what the layers below need from the front end to ship pages. */
import { reportError } from "../../core/errors.js";
import { frontEnd } from "../../core/front-end.js";
import { WhatsitType } from "../../core/nodes/index.js";
import { values } from "../../core/parameters.js";
import { documentHost } from "../../pdf/document/state.js";
import { pen } from "../../stages/shipout/frame.js";
import { Action, Cmd, Conversion, Extension, Query } from "../commands.js";
import { closingTasks } from "../ending.js";
import { onExtension } from "../io/write.js";
import { definePrimitives, Modes, onExecute, onExpand, onRead } from "../primitives.js";
import { intValue, scanKeyword } from "../scanning/index.js";
import { listToString, Rendering, tokensToString } from "../tokens/text.js";
import { appendWhatsit, scanField } from "./operands.js";
import { finishOutput, startOutput, wantsPdf } from "./output-file.js";
import { describeObject, performPdfExtension } from "./pdf-extension.js";
import { expandFeedback, expandVariable } from "./queries.js";
import {
  lastSaved,
  scanSaveBoxResource,
  scanSaveImageResource,
  scanUseBoxResource,
  scanUseImageResource,
} from "./resources.js";
import { shipForm } from "./ship-out.js";

type Performer = (isImmediate: boolean) => void;

function scanSpecial(): void {
  scanField(appendWhatsit(WhatsitType.Special), "data");
}

function performDviExtension(): void {
  if (wantsPdf()) return;
  if (scanKeyword("literal")) scanSpecial();
  else reportError("unexpected use of \\dviextension");
}

/** In DVI mode such a command does nothing, and its operands are typeset. */
function forPdf(perform: Performer): Performer {
  return (isImmediate) => {
    if (wantsPdf()) perform(isImmediate);
  };
}

definePrimitives("tex", Cmd.Extension, { special: Extension.Special });
definePrimitives("luatex", Cmd.Extension, {
  saveboxresource: Extension.SaveBoxResource,
  useboxresource: Extension.UseBoxResource,
  saveimageresource: Extension.SaveImageResource,
  useimageresource: Extension.UseImageResource,
  dviextension: Extension.Dvi,
  pdfextension: Extension.Pdf,
});
onExtension(Extension.Special, scanSpecial);
onExtension(Extension.SaveBoxResource, forPdf(scanSaveBoxResource));
onExtension(Extension.UseBoxResource, forPdf(scanUseBoxResource));
onExtension(Extension.SaveImageResource, forPdf(scanSaveImageResource));
onExtension(Extension.UseImageResource, forPdf(scanUseImageResource));
onExtension(Extension.Dvi, performDviExtension);
onExtension(Extension.Pdf, forPdf(performPdfExtension));

definePrimitives("luatex", Cmd.Feedback, { dvifeedback: Conversion.DviFeedback, pdffeedback: Conversion.PdfFeedback });
definePrimitives("luatex", Cmd.Variable, { dvivariable: Conversion.DviVariable, pdfvariable: Conversion.PdfVariable });
onExpand(Cmd.Feedback, (modifier) => expandFeedback(modifier === Conversion.PdfFeedback ? "pdf" : "dvi"));
onExpand(Cmd.Variable, (modifier) => expandVariable(modifier === Conversion.PdfVariable ? "pdf" : "dvi"));

definePrimitives("luatex", Cmd.Normal, { savepos: Action.SavePos });
onExecute(Cmd.Normal, Modes.Any, () => appendWhatsit(WhatsitType.SavePos), Action.SavePos);

definePrimitives("luatex", Cmd.LastItem, {
  lastsavedboxresourceindex: Query.LastBoxResource,
  lastsavedimageresourceindex: Query.LastImageResource,
  lastsavedimageresourcepages: Query.LastImagePages,
  lastxpos: Query.LastXPos,
  lastypos: Query.LastYPos,
});
onRead(Cmd.LastItem, () => intValue(lastSaved.box), Query.LastBoxResource);
onRead(Cmd.LastItem, () => intValue(lastSaved.image), Query.LastImageResource);
onRead(Cmd.LastItem, () => intValue(lastSaved.imagePages), Query.LastImagePages);
onRead(Cmd.LastItem, () => intValue(pen.savedX), Query.LastXPos);
onRead(Cmd.LastItem, () => intValue(pen.savedY), Query.LastYPos);

// The second call cleans up if the first ends in a fatal error.
closingTasks.push(finishOutput, finishOutput);
frontEnd.describePdfObject = describeObject;
documentHost.startOutput = startOutput;
documentHost.shipForm = shipForm;
documentHost.tokenText = (tokens) => tokensToString(tokens, Rendering.WithoutPar);
documentHost.variableText = (slot) => (values[slot] === 0 ? "" : listToString(values[slot], Rendering.WithoutPar));
