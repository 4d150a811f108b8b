// The page's start, and its buttons, keys and gestures.
import { factRows } from "./facts.js";
import { LEFT, PALETTE, WAVE } from "./picture.js";
import { bytesOf, complain, element, Player } from "./player.js";
import { Recording } from "./recording.js";

const SEEK_SECONDS = 5, TAP_PIXELS = 6;
const workerUrl = URL.createObjectURL(new Blob([element("worker").textContent]));
/** @type {Player | undefined} */
let current;

/** @param {Blob} blob @param {import("./player.js").Report} report */
async function show(blob, report) {
  const recording = await Recording.open(blob, workerUrl);
  complain();
  current?.close();
  element("viewer").hidden = false;
  element("sources").hidden = element("show-atoms").hidden = !report.original;
  element("kept").value = element("kept").max;
  element("count").textContent = element("snr").textContent = "";
  element("two-channels").hidden = recording.header.channels <= 2;
  attach((current = new Player(recording, report)));
  current.start().catch(complain);
  return recording;
}

/** @param {File | undefined} file */
async function pick(file) {
  if (!file) return;
  try {
    const { facts } = await show(file, { name: file.name, origin: 0 });
    document.title = element("title").textContent = facts.tags.get("title") ?? file.name;
    element("facts").replaceChildren();
    for (const [label, text] of [["file", file.name], ...factRows(facts)]) {
      const row = element("facts").insertRow();
      row.append(Object.assign(document.createElement("th"), { textContent: label }));
      row.insertCell().textContent = text;
    }
    element("play").focus();
  } catch (error) {
    complain(`${file.name}: ${error instanceof Error ? error.message : error}.`);
  }
}

/** @param {Player} player */
function attach(player) {
  const { picture, playback } = player, { frames, sampleRate } = player.recording.header;
  /** @type {(...given: Parameters<typeof picture.zoom>) => void} */
  const zoom = (...given) => {
    picture.zoom(...given);
    player.move();
  };
  const cursorX = () => Math.min(Math.max(picture.xOf(playback.position), LEFT), LEFT + picture.width);
  const inView = () => ({ from: picture.frameAt(LEFT), to: picture.frameAt(LEFT + picture.width) });
  /** @type {Record<string, () => void>} */
  const buttons = {
    "play": () => player.togglePlaying(),
    "loop": () => player.setLoop(player.loop ? undefined : inView()),
    "zoom-in": () => zoom(2, 1.5, cursorX()),
    "zoom-out": () => zoom(1 / 2, 1 / 1.5, cursorX()),
    "reset": () => zoom(0, 0, cursorX()),
    "hear-original": () => player.hear("original"),
    "hear-decoded": () => player.hear("decoded"),
    "hear-error": () => player.hear("error"),
    "show-atoms": () => {
      element("show-atoms").setAttribute("aria-pressed", (player.withAtoms = !player.withAtoms));
      player.draw();
    },
    "save": async () => {
      Object.assign(element("save"), { disabled: true, textContent: "Saving…" });
      await player.save().catch(complain);
      Object.assign(element("save"), { disabled: false, textContent: "Save as WAV" });
    },
  };
  for (const [id, act] of Object.entries(buttons)) element(id).onclick = act;
  Object.assign(element("save"), { disabled: false, textContent: "Save as WAV" });
  element("kept").oninput = () => player.keep(element("kept").value / element("kept").max);
  onresize = () => player.move();

  /** @type {(dy: number) => void} */
  const raise = dy => {
    zoom(1, 1, LEFT, WAVE, 0, dy * picture.height);
    player.read(cursorX(), WAVE + picture.height / 2);
  };
  const step = () => Math.min(SEEK_SECONDS * sampleRate, picture.view.frames / 10);
  /** @type {Record<string, () => void>} */
  const keys = {
    " ": buttons.play, "l": buttons.loop, "+": buttons["zoom-in"], "=": buttons["zoom-in"],
    "-": buttons["zoom-out"], "0": buttons.reset,
    "[": () => player.setLoop({ from: playback.position, to: player.loop?.to ?? frames }),
    "]": () => player.setLoop({ from: player.loop?.from ?? 0, to: playback.position }),
    "ArrowLeft": () => player.seek(playback.position - step()),
    "ArrowRight": () => player.seek(playback.position + step()),
    "PageUp": () => player.seek(playback.position - frames / 20),
    "PageDown": () => player.seek(playback.position + frames / 20),
    "Home": () => player.seek(0),
    "ArrowUp": () => raise(0.1),
    "ArrowDown": () => raise(-0.1),
  };
  onkeydown = event => {
    const target = /** @type {HTMLElement} */ (event.target), moves = event.key.length > 1;
    // The slider has its own arrows, and the page scrolls unless a picture has the focus.
    const theirs = moves && (target.id === "kept" || (!/Left|Right/.test(event.key) && !target.closest("canvas")));
    if (theirs || target.id === "file" || event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  };
  // Space plays and pauses whichever button was clicked last. Enter presses that button.
  onkeyup = event => event.key !== " " || event.target === element("file");

  element("overview").onpointerdown = (/** @type {PointerEvent} */ event) =>
    player.seek((event.offsetX / element("overview").clientWidth) * frames);
  attachGestures(player, element("picture"), zoom);
}

/** @param {Player} player @param {HTMLCanvasElement} canvas @param {Player["picture"]["zoom"]} zoom */
function attachGestures(player, canvas, zoom) {
  /** @type {Map<number, number[]>} */
  const fingers = new Map();
  let first = [0, 0], travel = 0;
  canvas.onpointerdown = ({ pointerId, offsetX, offsetY }) => {
    travel = fingers.size ? Infinity : 0;
    fingers.set(pointerId, (first = [offsetX, offsetY]));
    canvas.setPointerCapture(pointerId);
  };
  canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y }) => {
    const before = fingers.get(pointerId), other = [...fingers].find(([id]) => id !== pointerId)?.[1];
    if (!before) return player.read(x, y);
    fingers.set(pointerId, [x, y]);
    travel += Math.hypot(x - before[0], y - before[1]);
    if (other) {
      /** @type {(place: number, axis: number) => number} */
      const apart = (place, axis) => Math.max(Math.abs(place - other[axis]), 40);
      zoom(apart(x, 0) / apart(before[0], 0), apart(y, 1) / apart(before[1], 1), other[0], other[1]);
    } else if (travel > TAP_PIXELS && first[1] < WAVE) {
      const [from, to] = [first[0], x].map(own => player.picture.frameAt(own)).sort((a, b) => a - b);
      player.setLoop({ from, to });
    } else if (travel > TAP_PIXELS) zoom(1, 1, x, y, x - before[0], y - before[1]);
  };
  canvas.onpointerup = ({ pointerId, offsetX, offsetY }) => {
    if (!fingers.delete(pointerId) || travel > TAP_PIXELS) return;
    player.seek(player.picture.frameAt(offsetX));
    player.read(offsetX, offsetY);
  };
  canvas.onpointercancel = ({ pointerId }) => fingers.delete(pointerId);
  canvas.onwheel = event => {
    const factor = 1.25 ** -Math.sign(event.deltaY || event.deltaX);
    event.preventDefault();
    zoom(event.shiftKey ? 1 : factor, event.offsetY < WAVE ? 1 : factor, event.offsetX, event.offsetY);
  };
}

const scaleColours = [0, 64, 128, 192, 255].map(shade => `rgb(${PALETTE[shade]})`);
element("scale").style.background = `linear-gradient(to right, ${scaleColours})`;
if (element("coded").textContent) {
  const blob = new Blob([bytesOf(element("coded").textContent)]);
  show(blob, JSON.parse(element("report").textContent)).catch(complain);
} else {
  element("picker").hidden = false;
  element("file").onchange = () => pick(element("file").files[0]);
  ondragover = event => event.preventDefault();
  ondrop = event => {
    event.preventDefault();
    pick(event.dataTransfer?.files[0]);
  };
}
