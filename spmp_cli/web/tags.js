// The text tags in a file's records: Vorbis comments, a WAV's INFO list, and ID3's commonest frames.

/** @type {Record<string, string>} */
const TAG_NAMES = {
  INAM: "title", IART: "artist", IPRD: "album", ICRD: "date", IGNR: "genre", ICMT: "comment",
  ICOP: "copyright", TIT2: "title", TPE1: "artist", TALB: "album", TDRC: "date", TYER: "date",
  TCOP: "copyright",
};

/** @type {(bytes: Uint8Array, encoding?: string) => string} */
const textOf = (bytes, encoding = "utf-8") => new TextDecoder(encoding).decode(bytes).split("\0")[0];

/** Text that is not UTF-8 is most often in Windows' Western code page. @param {Uint8Array} bytes */
const looseText = bytes => (textOf(bytes).includes("\ufffd") ? textOf(bytes, "latin1") : textOf(bytes));

/** @param {Uint8Array} list @returns {Generator<[string, string]>} */
function* infoTags(list) {
  for (let at = 4; at + 8 <= list.length;) {
    const size = list.subarray(at + 4, at + 8).reduceRight((sum, byte) => sum * 256 + byte, 0);
    yield [TAG_NAMES[textOf(list.subarray(at, at + 4))], looseText(list.subarray(at + 8, at + 8 + size))];
    at += 8 + size;
    if (list[at] === 0) at++;
  }
}

/**
 * Of versions 2.3 and 2.4, without their rare options.
 * @param {Uint8Array} tag @returns {Generator<[string, string]>}
 */
function* id3Tags(tag) {
  for (let at = 10; tag[3] >= 3 && !tag[5] && at + 11 <= tag.length && tag[at];) {
    const size = tag.subarray(at + 4, at + 8).reduce((sum, byte) => sum * (tag[3] > 3 ? 128 : 256) + byte, 0);
    const name = TAG_NAMES[textOf(tag.subarray(at, at + 4))], text = tag.subarray(at + 11, at + 10 + size);
    const encoding = ["latin1", text[0] === 0xfe ? "utf-16be" : "utf-16le", "utf-16be", "utf-8"][tag[at + 10]];
    if (name && !tag[at + 9]) yield [name, textOf(text, encoding)];
    at += 10 + size;
  }
}

/** @param {{kind: number, body: Uint8Array}[]} records */
export function tagsOf(records) {
  /** @type {Map<string, string>} */
  const tags = new Map();
  for (const { kind, body } of records) {
    const opening = kind === 1 ? textOf(body.subarray(0, 8)) : "";
    const [key, ...values] = kind === 6 ? textOf(body).split("=") : [];
    /** @type {Iterable<[string | undefined, string]>} */
    const found = opening === "LISTINFO" ? infoTags(body.subarray(4))
      : /^id3 ID3/i.test(opening) ? id3Tags(body.subarray(4)) : [[key?.toLowerCase(), values.join("=")]];
    for (const [name, text] of found) if (name && text && !tags.has(name)) tags.set(name, text);
  }
  return tags;
}
