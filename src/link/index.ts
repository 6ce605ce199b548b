export { makeBundle } from './bundle';
export { decodeLink, looksLikeLink } from './decode';
export { encodeLink } from './encode';
export { LONGEST_LINK, MAX_BUNDLE } from './limits';
export { holdsBundle, putInPng, STRIPPED } from './png';
export { unpackDocument } from './png';
