// The front page: draw a histogram, and the photograph takes it. One order serves every target,
// so `python -m tools.book` writes it to photo.js, and only cutting and assigning are left to do.
(() => {
  const { width, height, shapes } = EHS_PHOTO;
  const [LEVELS, n] = [256, width * height];
  const box = document.querySelector(".ehs-front");
  const [picture, pad] = box.querySelectorAll("canvas");
  const readout = box.querySelector("[role=status]");
  const buttons = box.querySelectorAll("button");

  // Order: the pixels' raster positions, darkest first, in three bytes each.
  const bytes = atob(EHS_PHOTO.order);
  const byte = (i) => bytes.charCodeAt(i);
  const order = new Uint32Array(n).map((_, i) => byte(3 * i) | byte(3 * i + 1) << 8 | byte(3 * i + 2) << 16);

  // Cut: where each level's group ends, as in ehs.targets.counts. NumPy rounds a half to even.
  function cut(weights) {
    let sum = 0;
    const round = (x) => (x % 1 === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));
    return weights.map((w) => (sum += w)).map((running) => round((n * running) / sum));
  }

  // Assign: group l gets level l.
  function assign(ends) {
    const y = new Uint8Array(n);
    ends.forEach((end, l) => order.subarray(ends[l - 1] ?? 0, end).forEach((i) => (y[i] = l)));
    return y;
  }

  let heights; // of the target, from 0 to 1
  let pen = [0, 0.5]; // a level and a height

  function update() {
    const total = heights.reduce((a, b) => a + b);
    const ends = cut(total ? heights : shapes.original);
    const [y, h] = [assign(ends), Array(LEVELS).fill(0)];
    y.forEach((l) => h[l]++);
    paintPicture(y);
    paintPad(h.map((count) => (count * total) / n), total ? "" : "Draw here");
    const exact = h.filter((count, l) => count === ends[l] - (ends[l - 1] ?? 0)).length;
    const mean = Math.round(h.reduce((sum, count, l) => sum + count * l, 0) / n);
    readout.textContent = total
      ? `${exact} of the 256 bars have exactly the height asked for. The mean level is ${mean}.`
      : "The sheet is blank, so this is the original. Draw a hill, or a tower at each end.";
  }

  function paintPicture(y) {
    const image = new ImageData(width, height);
    const rgba = image.data.fill(255);
    y.forEach((l, i) => (rgba[4 * i] = rgba[4 * i + 1] = rgba[4 * i + 2] = l));
    Object.assign(picture, { width, height }).getContext("2d").putImageData(image, 0, 0);
  }

  function paintPad(bars, note) {
    const [w, h] = [pad.clientWidth, pad.clientHeight].map((side) => Math.round(side * devicePixelRatio));
    const ink = Object.assign(pad, { width: w, height: h }).getContext("2d");
    const place = (l, share) => [((l + 0.5) * w) / LEVELS, (1 - share) * h];
    const edge = (l) => Math.round((l * w) / LEVELS);
    ink.fillStyle = "#E69F00";
    bars.forEach((bar, l) => ink.fillRect(edge(l), h, edge(l + 1) - edge(l), -bar * h));
    ink.lineWidth = 2 * devicePixelRatio;
    ink.setLineDash([3 * ink.lineWidth, 2 * ink.lineWidth]);
    heights.forEach((share, l) => ink.lineTo(...place(l, share)));
    ink.stroke();
    Object.assign(ink, { font: `${h / 8}px sans-serif`, textAlign: "center", fillStyle: "#666" });
    ink.fillText(note, w / 2, h / 2);
    const [x, y] = place(...pen).map((v) => `${v / devicePixelRatio}px`);
    Object.assign(box.querySelector(".ehs-pen").style, { left: x, top: y });
  }

  // The pen sets the heights that it passes. It is three bars wide, so that a single touch shows.
  function movePen(level, share, { from, lifted } = {}) {
    const clip = (value, top) => Math.min(Math.max(value, 0), top);
    pen = [clip(Math.round(level), LEVELS - 1), clip(share, 1)];
    if (!lifted) {
      const [[a, atA], [b, atB]] = [from ?? pen, pen].sort((p, q) => p[0] - q[0]);
      for (let l = Math.max(a - 1, 0); l <= Math.min(b + 1, LEVELS - 1); l++)
        heights[l] = a === b ? pen[1] : atA + (atB - atA) * clip((l - a) / (b - a), 1);
      buttons.forEach((button) => (button.ariaPressed = false));
    }
    update();
  }

  function follow(event, from) {
    const { left, bottom, width, height } = pad.getBoundingClientRect();
    const level = ((event.clientX - left) / width) * LEVELS - 0.5;
    movePen(level, (bottom - event.clientY) / height, { from });
  }
  pad.onpointerdown = (event) => {
    if (event.button || !event.isPrimary) return;
    pad.setPointerCapture(event.pointerId);
    follow(event);
  };
  pad.onpointermove = (event) => {
    if (event.isPrimary && pad.hasPointerCapture(event.pointerId)) follow(event, pen);
  };
  pad.onkeydown = (event) => {
    const steps = { ArrowLeft: [-8, 0], ArrowRight: [8, 0], ArrowUp: [0, 0.1], ArrowDown: [0, -0.1] };
    const step = { ...steps, Enter: [0, 0], " ": [0, 0] }[event.key];
    if (!step || event.altKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation(); // the book would turn the page
    movePen(pen[0] + step[0], pen[1] + step[1], { from: pen, lifted: event.shiftKey });
  };

  function choose(chosen) {
    heights = [...shapes[chosen.value]];
    buttons.forEach((button) => (button.ariaPressed = button === chosen));
    update();
  }
  buttons.forEach((button) => (button.onclick = () => choose(button)));
  choose(buttons[0]);
  new ResizeObserver(update).observe(pad);
})();
