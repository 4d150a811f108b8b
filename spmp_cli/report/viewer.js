// The page's viewer. Places are shares of the excerpt's time and of its logarithmic frequencies.
"use strict";
const element = id => document.getElementById(id);
const bytesOf = text => Uint8Array.from(atob(text), letter => letter.charCodeAt(0));
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const data = JSON.parse(element("data").textContent), palette = bytesOf(data.palette);
const [firstSecond, lastSecond] = data.seconds, duration = lastSecond - firstSecond;
const [lowHz, highHz] = data.hertz, [faintest, loudest] = data.range;
const canvas = document.querySelector("canvas"), pen = canvas.getContext("2d");
const LEFT = 40, BOTTOM = 22, REACH = 16, CLOSEST = 2000, ATOM_BYTES = 30;

const across = second => (second - firstSecond) / duration;
const upward = hertz => Math.log(Math.max(hertz, 1.02 * lowHz) / lowHz) / Math.log(highHz / lowHz);
const colour = shade => `rgb(${palette.subarray(4 * shade, 4 * shade + 3)})`;

function readAtoms() {
  const view = new DataView(bytesOf(data.atoms).buffer), found = [];
  for (let at = 0; at < view.byteLength; at += ATOM_BYTES) {
    const start = view.getFloat64(at, true);
    const [length, hertz, coefficient, level] = [8, 12, 16, 20].map(n => view.getFloat32(at + n, true));
    found.push({
      start, length, hertz, coefficient, level, index: view.getInt32(at + 24, true),
      channel: view.getUint8(at + 28), kind: view.getUint8(at + 29) ? "sine" : "cosine",
      from: across(start / data.rate), to: across((start + length) / data.rate), y: upward(hertz),
      colour: colour(clamp(Math.ceil(255 * (level - faintest) / (loudest - faintest)), 0, 255)),
    });
  }
  return found;
}

function spectrogram(text) {
  const image = document.createElement("canvas"), pixels = new ImageData(...data.cells);
  [image.width, image.height] = data.cells;
  bytesOf(text).forEach((shade, at) => {
    if (shade) pixels.data.set(palette.subarray(4 * shade, 4 * shade + 4), 4 * at);
  });
  image.getContext("2d").putImageData(pixels, 0, 0);
  return image;
}

const atoms = readAtoms(), names = Object.keys(data.levels);
const images = Object.fromEntries(names.map(name => [name, spectrogram(data.levels[name])]));
const view = {x: 0, y: 0, size: 1, source: "decoded", atoms: true, chosen: null};
const sound = {context: null, buffers: null, voices: [], gains: {}, began: 0};
const width = () => canvas.clientWidth - LEFT, height = () => canvas.clientHeight - BOTTOM;
let still = null; // the picture without the playing position

function projection() {
  const w = width() / view.size, h = height(), up = h / view.size;
  return [x => LEFT + (x - view.x) * w, y => h - (y - view.y) * up];
}

function roundValues(low, high, count) {
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = [1, 2, 5, 10].map(n => n * power).find(n => n * count >= high - low), values = [];
  for (let n = Math.ceil(low / step); n * step <= high; n++) values.push(+(n * step).toPrecision(9));
  return values;
}

function drawAxes(px, py) {
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, LEFT, height()), pen.fillRect(0, height(), LEFT + width(), BOTTOM);
  pen.fillStyle = pen.strokeStyle = "#222", pen.lineWidth = 1, pen.font = "12px sans-serif";
  pen.strokeRect(LEFT, 0.5, width() - 0.5, height());
  const [from, to] = [view.x, view.x + view.size].map(x => firstSecond + x * duration);
  pen.textAlign = "center";
  for (const second of roundValues(from, to, Math.max(width() / 80, 2)))
    pen.fillText(`${second} s`, Math.min(px(across(second)), LEFT + width() - 20), height() + 16);
  const [low, high] = [view.y, view.y + view.size].map(y => lowHz * (highHz / lowHz) ** y);
  const wide = [0, 1, 2, 3, 4, 5, 6, 7].flatMap(n => [1, 2, 5].map(m => m * 10 ** n));
  pen.textAlign = "right";
  for (const hertz of high > 6 * low ? wide : roundValues(low, high, 6))
    if (hertz > low && hertz < high && py(upward(hertz)) > 6)
      pen.fillText(hertz < 1e4 ? hertz : `${hertz / 1e3}k`, LEFT - 3, py(upward(hertz)) + 4);
  pen.fillText("Hz", LEFT - 16, height() + 16);
}

function draw() {
  const [px, py] = projection(), ratio = devicePixelRatio;
  canvas.width = canvas.clientWidth * ratio, canvas.height = canvas.clientHeight * ratio;
  if (!canvas.width) return;
  pen.scale(ratio, ratio);
  pen.globalAlpha = view.atoms ? 0.3 : 1;
  pen.drawImage(images[view.source], px(0), py(1), px(1) - px(0), py(0) - py(1));
  pen.globalAlpha = 1;
  for (const atom of view.atoms ? atoms : []) {
    if (atom.to < view.x || atom.from > view.x + view.size) continue;
    pen.fillStyle = atom.colour;
    pen.fillRect(px(atom.from), py(atom.y) - 1, Math.max(px(atom.to) - px(atom.from), 1), 2);
  }
  if (view.atoms && view.chosen) {
    const {from, to, y} = view.chosen;
    pen.strokeStyle = "#00a0c0", pen.lineWidth = 2;
    pen.strokeRect(px(from) - 2, py(y) - 4, px(to) - px(from) + 4, 8);
  }
  drawAxes(px, py);
  still = pen.getImageData(0, 0, canvas.width, canvas.height);
}

// Keeps the point under (x, y), in pixels, where it is, and then moves the picture by (dx, dy).
function zoom(factor, x = LEFT + width() / 2, y = height() / 2, dx = 0, dy = 0) {
  const size = clamp(view.size / factor, 1 / CLOSEST, 1), less = view.size - size;
  view.x = clamp(view.x + (less * (x - LEFT) - size * dx) / width(), 0, 1 - size);
  view.y = clamp(view.y + (less * (height() - y) + size * dy) / height(), 0, 1 - size);
  view.size = size;
  draw();
}

// The nearest atom, and the stronger of two that are about as near.
function choose(x, y) {
  const [px, py] = projection();
  let least = REACH;
  view.chosen = null;
  for (const atom of view.atoms ? atoms : []) {
    const away = Math.hypot(Math.max(px(atom.from) - x, x - px(atom.to), 0), py(atom.y) - y);
    if (away <= Math.max(least, 2)) least = away, view.chosen = atom;
  }
  const atom = view.chosen;
  element("reading").textContent = !atom ? "No atom is there." :
    `A ${atom.kind} of ${atom.hertz.toFixed(2)} Hz at ${atom.level.toFixed(1)} dBFS: coefficient ` +
    `${atom.coefficient.toPrecision(5)}, index ${atom.index}, channel ${atom.channel}, ` +
    `${atom.length} frames from ${atom.start} (${(atom.start / data.rate).toFixed(3)} s).`;
  draw();
}

function select(name) {
  view.source = name;
  for (const own of names) {
    element(`hear-${own}`).setAttribute("aria-pressed", own === name);
    sound.gains[own]?.gain.setTargetAtTime(+(own === name), sound.context.currentTime, 0.005);
  }
  draw();
}

function stop() {
  for (const voice of sound.voices.splice(0)) voice.onended = null, voice.stop();
  element("play").textContent = "Play";
  draw();
}

function followPlaying() {
  if (!sound.voices.length) return;
  const x = projection()[0]((sound.context.currentTime - sound.began) / duration);
  pen.putImageData(still, 0, 0);
  pen.fillStyle = "#00a0c0";
  if (x >= LEFT) pen.fillRect(x, 0, 2, height());
  requestAnimationFrame(followPlaying);
}

// All sources run together and only one is heard, so that a switch loses no sample.
async function play() {
  const context = sound.context ??= new AudioContext();
  context.resume();
  sound.buffers ??= Promise.all(
    names.map(name => context.decodeAudioData(bytesOf(element(name).src.split(",")[1]).buffer)));
  const buffers = await sound.buffers, when = context.currentTime + 0.05;
  stop();
  sound.began = when - view.x * duration;
  sound.voices = names.map((name, n) => {
    const voice = new AudioBufferSourceNode(context, {buffer: buffers[n]});
    sound.gains[name] = new GainNode(context, {gain: +(name === view.source)});
    voice.connect(sound.gains[name]).connect(context.destination);
    voice.onended = stop;
    voice.start(when, view.x * duration);
    return voice;
  });
  element("play").textContent = "Stop";
  followPlaying();
}

const fingers = new Map();
let travel = 0;
canvas.onpointerdown = event => {
  travel = fingers.size ? Infinity : 0;
  fingers.set(event.pointerId, [event.offsetX, event.offsetY]);
};
canvas.onpointermove = event => {
  if (!fingers.has(event.pointerId)) return;
  const [x, y] = fingers.get(event.pointerId), now = [event.offsetX, event.offsetY];
  const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
  const apart = (a, b) => Math.max(Math.hypot(a - other[0], b - other[1]), 1);
  fingers.set(event.pointerId, now);
  travel += Math.hypot(now[0] - x, now[1] - y);
  if (other) zoom(apart(...now) / apart(x, y), ...other);
  else zoom(1, x, y, now[0] - x, now[1] - y);
};
canvas.onpointerup = canvas.onpointerleave = canvas.onpointercancel = event => {
  if (fingers.delete(event.pointerId) && travel < 6) choose(event.offsetX, event.offsetY);
};
canvas.addEventListener("wheel", event => {
  event.preventDefault();
  zoom(1.25 ** -Math.sign(event.deltaY), event.offsetX, event.offsetY);
}, {passive: false});

for (const name of names) {
  const button = Object.assign(document.createElement("button"), {id: `hear-${name}`});
  button.textContent = name[0].toUpperCase() + name.slice(1), button.onclick = () => select(name);
  element("sources").append(button, " ");
}
element("play").onclick = () => sound.voices.length ? stop() : play().catch(error => {
  element("reading").textContent = `This browser cannot play it: ${error.message}`;
});
element("show-atoms").onclick = event => {
  event.target.setAttribute("aria-pressed", view.atoms = !view.atoms);
  draw();
};
element("zoom-in").onclick = () => zoom(2);
element("zoom-out").onclick = () => zoom(1 / 2);
element("reset").onclick = () => zoom(0);
element("low").textContent = `${faintest} dBFS`;
element("high").textContent = `${loudest} dBFS, ` +
  `${atoms.length < data.atomCount ? `the strongest ${atoms.length} of ` : ""}${data.atomCount} atoms`;
element("scale").style.background = `linear-gradient(to right, ${[0, 64, 128, 192, 255].map(colour)})`;
element("viewer").hidden = !element("decoded");
addEventListener("resize", draw);
select("decoded");
