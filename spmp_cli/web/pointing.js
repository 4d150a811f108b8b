// Tells of the atom that the user points at or steps to, and marks it.
import { atomInWords } from "./facts.js";
import { coalesced, element } from "./page.js";
import { LEFT, WAVE } from "./picture.js";
import { clock, frameAt, hertzAt, within, xOf, yOf } from "./view.js";

const INVITATION = "Point at an atom, or tap it, to read its values.";

export class Pointing {
  /** @type {import("./painter.js").Atom | undefined} */
  #atom;
  #point = [0, 0];
  /** Steps wait for one another, since each starts where the last has ended. */
  #steps = Promise.resolve();

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
  }

  clear() {
    this.#show(undefined, this.player.scene.withAtoms ? INVITATION : "Point at the picture to read a place.");
  }

  /** @param {number} x @param {number} y From the corner of the canvas. */
  read(x, y) {
    this.#point = [x - LEFT, y - WAVE];
    this.#readPoint().catch(this.player.complain);
  }

  #readPoint = coalesced(async () => {
    const { scene: { view, withAtoms, leastRank }, recording, report } = this.player, [x, y] = this.#point;
    const atom = y > 0 && withAtoms ? await recording.forPicture.atomAt(view, x, y, leastRank) : undefined;
    const time = clock((report.origin + frameAt(view, Math.max(x, 0))) / recording.header.sampleRate, 3);
    this.#show(atom, y > 0 ? `${time}, ${hertzAt(view, y).toFixed(0)} Hz` : time);
  });

  /** The first step finds the atom at the cursor. @param {number} later @param {number} higher */
  step(later, higher) {
    this.#steps = this.#steps.then(async () => {
      const { scene: { view, leastRank }, recording: { forPicture }, playback, picture } = this.player;
      const x = within(xOf(view, playback.position), 0, view.width);
      const atom = await (this.#atom ? forPicture.atomBeside(this.#atom, later, higher, leastRank)
        : forPicture.atomAt(view, x, view.height / 2, leastRank, Infinity));
      if (!atom) return;
      if (picture.reveal(atom)) this.player.move();
      this.#show(atom, "");
    }).catch(this.player.complain);
  }

  /** @param {import("./painter.js").Atom | undefined} atom @param {string} otherwise */
  #show(atom, otherwise) {
    const { recording, report, isClosed } = this.player;
    if (isClosed) return;
    this.#atom = atom;
    element("reading").textContent = atom ? atomInWords(atom, recording.header.sampleRate, report.origin) : otherwise;
    this.placeMark();
  }

  placeMark() {
    const atom = this.#atom, { view } = this.player.picture, y = atom ? yOf(view, atom.octave) : -1;
    const [left, right] = atom ? [atom.start, atom.start + atom.length].map(frame => xOf(view, frame)) : [];
    element("mark").hidden = y < 0 || y > view.height || right < 0;
    const start = Math.max(left, 0) - 4;
    const place = { left: `${LEFT + start}px`, width: `${right + 4 - start}px`, top: `${WAVE + y - 5}px` };
    if (atom) Object.assign(element("mark").style, place);
  }
}
