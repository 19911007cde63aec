/** Images as LuaTeX reads, scales, places and embeds them. See docs/images.md. */
export { type Dimensions, type ImagePlacement, placeImage, scaleImage } from "./geometry.js";
export {
  type Image,
  ImageState,
  newImage,
  type PageBox,
  ProcSet,
  type ReadSettings,
  type WriteSettings,
} from "./image.js";
export { addMemoryPdf } from "./pdf-source.js";
export { readImage } from "./read.js";
export { ImageWriter } from "./write.js";
