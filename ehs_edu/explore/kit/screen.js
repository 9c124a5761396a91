// An explorer's board: pictures from the kernel, and the pointer's positions back to it.
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const SCREEN = `<div class="ehs-screen"><div class="ehs-title"></div>
  <div class="ehs-glass" data-lm-suppress-shortcuts><img class="widget-image" draggable="false">
  <svg aria-hidden="true"><path/><circle r="7"/></svg></div><div class="ehs-hint"></div></div>`;

// Writing even the same text again would cost a layout.
const write = (element, text) => element.textContent === text || (element.textContent = text);

function connectScreen(el, index, model) {
  const [title, glass, hint] = el.children;
  const [img, ink, ring] = glass.querySelectorAll("img, path, circle");
  const look = () => model.get("looks").flat()[index];
  const pointing = () => look().pointing;
  let cursor = pointing()?.at;
  let strokes = []; // lists of [x, y] that the kernel has not been told of
  let waiting = false;
  let size; // of the last picture that arrived: one that is still loading has none
  img.onload = () => (size = [img.naturalWidth, img.naturalHeight]);

  // The kernel gets one message at a time, so a fast hand cannot build up a backlog.
  function flush() {
    if (waiting || !strokes.length) return;
    model.send({ screen: index, strokes });
    [strokes, waiting] = [[], true];
  }
  function act(to, from) {
    strokes.push(from ? [from, to] : [to]);
    if (pointing().kind === "draw" && size) {
      const drawn = waiting ? ink.getAttribute("d") : "";
      ink.setAttribute("d", `${drawn ?? ""} M${toPage(from ?? to)} L${toPage(to)}`);
    }
    flush();
  }
  function answered() {
    waiting = false;
    if (strokes.length) return flush();
    ink.removeAttribute("d");
    if (pointing()?.kind === "drag") moveCursor(pointing().at);
  }

  // The picture is centered in the glass. For x and y: page = offset + scale * data.
  function axes() {
    const fit = Math.min(img.width / size[0], img.height / size[1]);
    return [img.width, img.height].map((room, i) => {
      const [first, last] = pointing().edges[i];
      const scale = (fit * size[i]) / (last - first);
      return { scale, offset: (room - fit * size[i]) / 2 - scale * first };
    });
  }
  const toPage = (at) => axes().map(({ scale, offset }, i) => offset + scale * at[i]);
  function toData(event) {
    const { left, top } = img.getBoundingClientRect();
    const at = [event.clientX - left, event.clientY - top];
    return axes().map(({ scale, offset }, i) => (at[i] - offset) / scale);
  }
  function moveCursor(to) {
    cursor = to.map((v, i) => [...pointing().edges[i], v].sort((a, b) => a - b)[1]);
    if (size) ring.setAttribute("transform", `translate(${toPage(cursor)})`);
    return cursor;
  }

  glass.onpointerdown = (event) => {
    if (!pointing() || !size || event.button) return;
    glass.setPointerCapture(event.pointerId);
    glass.focus({ preventScroll: true, focusVisible: false });
    act(moveCursor(toData(event)));
  };
  glass.onmousedown = (event) => { // JupyterLab would take the focus, or drag the cell
    if (pointing()) event.preventDefault(), event.stopPropagation();
  };
  glass.onpointermove = (event) => {
    if (!glass.hasPointerCapture(event.pointerId) || pointing().kind === "click") return;
    const from = cursor;
    act(moveCursor(toData(event)), from);
  };
  glass.onfocus = () => moveCursor(cursor);
  glass.onkeydown = (event) => {
    const [{ kind, step, edges }, way, from] = [pointing(), ARROWS[event.key], cursor];
    if (way) {
      const far = event.shiftKey && kind !== "draw" ? 10 : 1;
      moveCursor(from.map((v, i) => v + far * way[i] * step[i] * Math.sign(edges[i][1] - edges[i][0])));
      if (kind === "drag" || (kind === "draw" && !event.shiftKey)) act(cursor, from);
    } else if (event.key === "Enter" && !event.shiftKey || event.key === " ") act(cursor);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  function showPicture() {
    const { buffer, byteOffset, byteLength } = model.get(`png${index}`);
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    // A data URL loads in place. A blob, for older browsers, goes through another process.
    if (bytes.toBase64) return void (img.src = `data:image/png;base64,${bytes.toBase64()}`);
    URL.revokeObjectURL(img.src);
    img.src = URL.createObjectURL(new Blob([bytes], { type: "image/png" }));
  }
  function showLook() {
    const { alt, height, type, square, pointing } = look();
    write(title, look().title);
    write(hint, pointing?.hint ?? "");
    if (img.alt !== alt) img.alt = alt;
    el.style.setProperty("--height", `${height}px`);
    Object.assign(el.dataset, { type, pointing: pointing?.kind ?? "none" });
    img.classList.toggle("ehs-zoom", square);
    if (!pointing) return;
    glass.classList.add(pointing.kind === "draw" ? "ehs-drawable" : "ehs-pointable");
    Object.assign(glass, { tabIndex: 0, role: "application", ariaLabel: `${alt} ${pointing.hint}` });
    if (pointing.kind === "drag" && !waiting) moveCursor(pointing.at);
  }
  model.on(`change:png${index}`, showPicture);
  model.on("change:looks", showLook);
  model.on("msg:custom", (screen) => screen === index && answered());
  showLook();
  showPicture();
  return img;
}

function render({ model, el }) {
  const rows = model.get("looks").map(({ length }) =>
    `<div class="ehs-row" style="--columns: ${length}">${SCREEN.repeat(length)}</div>`);
  el.classList.add("ehs-board");
  el.innerHTML = `<div class="ehs-note"></div><div>${rows.join("")}</div><div class="ehs-texts">
    <div class="ehs-readout" role="status"></div><div class="ehs-error" role="alert"></div></div>`;
  const images = [...el.querySelectorAll(".ehs-screen")].map((s, i) => connectScreen(s, i, model));
  for (const name of ["note", "readout", "error"]) {
    const show = () => write(el.querySelector(`.ehs-${name}`), model.get(name));
    model.on(`change:${name}`, show);
    show();
  }

  // Plots are drawn for the size and the pixel density that they really have.
  const watcher = new ResizeObserver(() => {
    if (!images.every((img) => img.width)) return;
    model.set("sizes", images.map((img) => [img.width, img.height, devicePixelRatio]));
    model.save_changes();
  });
  images.forEach((img) => watcher.observe(img));

  // Jupyter takes the arrow keys from a slider or a menu. Leave it the others, as Shift + Enter.
  const keepArrows = ({ target, key }) => target.closest?.(".ehs-controls")
    && target.toggleAttribute("data-lm-suppress-shortcuts", /^(Arrow|Home|End|Page)/.test(key));
  const listening = new AbortController();
  addEventListener("keydown", keepArrows, { capture: true, signal: listening.signal });

  return () => {
    watcher.disconnect();
    listening.abort();
    images.forEach((img) => URL.revokeObjectURL(img.src));
  };
}

export default { render };
