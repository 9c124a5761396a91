// A JupyterLab extension that runs a lesson when it is opened, and keeps the learner's work.
(() => {
  const config = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const base = new URL(config.baseUrl, location.href);
  const BAR = `<div><a>‹ Book</a><span role="status"></span>
    <select class="ehs-phone" aria-label="Notebook"></select>
    <button class="ehs-phone" name="run" title="Run the selected cell, and select the next">Run</button>
    <button class="ehs-phone" name="runAll">Run all</button>
    <button hidden name="present" title="Show this notebook as slides">Present</button>
    <button hidden name="afresh" title="Your copy is kept, under another name">Start afresh</button>
    <button name="download" title="Save this notebook as a file">Download</button></div>`;
  const READY = "Ready. Your changes are kept in this browser.";
  const SAVED = "Ready. Saved in this browser. Safari may delete it after a week away, so download a copy.";
  const phone = matchMedia("(max-width: 700px), (pointer: coarse) and (max-height: 500px)");
  const query = (path) => `?${new URLSearchParams({ path })}`;

  // A browser's cache would go on showing a lesson that the site has since corrected.
  const plainFetch = fetch;
  window.fetch = (url, options) => {
    const isLesson = ["files/", "api/contents/"].some((part) => `${url}`.includes(base.pathname + part));
    return plainFetch(url, isLesson ? { cache: "no-cache", ...options } : options);
  };

  // JupyterLab adds steps to the history that lead nowhere. On a phone, Back must leave the page.
  const pushState = history.pushState.bind(history);
  history.pushState = (...step) => phone.matches || pushState(...step);

  const sources = (panel) =>
    JSON.stringify(panel.model.sharedModel.cells.map((cell) => [cell.cell_type, cell.getSource()]));
  const exists = (app, path) =>
    app.serviceManager.contents.get(path, { content: false }).catch(() => null);

  // A line above the notebook, for the status and the learner's buttons.
  function addBar(panel) {
    const bar = new (Object.getPrototypeOf(Object.getPrototypeOf(panel.contentHeader.constructor)))();
    bar.node.innerHTML = BAR;
    bar.addClass("ehs-bar");
    panel.contentHeader.addWidget(bar);
    const row = bar.node.firstChild;
    new ResizeObserver(() => { // JupyterLab would cut off a status that wraps
      bar.node.style.minHeight = `${row.offsetHeight}px`;
      panel.contentHeader.fit();
    }).observe(row);
    const [link, status, menu, ...buttons] = row.children;
    return { link, status, menu, ...Object.fromEntries(buttons.map((b) => [b.name, b])) };
  }

  // On a phone, hide all that stands beside the notebook or beside anything that holds it.
  const frame = new Set();
  function fitFrame({ currentWidget: panel }) {
    const isAlone = phone.matches && !!panel?.model?.cells;
    document.body.classList.toggle("ehs-alone", isAlone);
    if (!isAlone) return frame.forEach((part) => (frame.delete(part), part.isDisposed || part.show()));
    const parts = [panel.toolbar];
    for (let held = panel; held.parent; held = held.parent)
      parts.push(...[...held.parent.children()].filter((part) => part !== held));
    for (const part of parts.filter((part) => !part.isHidden)) frame.add(part), part.hide();
  }

  // It stands in for the file browser on a phone.
  async function listNotebooks(app, menu, current) {
    const { content } = await app.serviceManager.contents.get("", { content: true });
    const paths = new Set([current, ...content.map((file) => file.path)]);
    const options = [...paths].filter((path) => path.endsWith(".ipynb")).sort()
      .map((path) => new Option(path.replace(/\.ipynb$/, ""), path, false, path === current));
    menu.replaceChildren(...options);
    menu.onchange = () => location.assign(query(menu.value));
  }

  // Firefox puts this question to the learner, so it waits until there is something to keep.
  let keeping;
  const askToKeep = () => (keeping ??= navigator.storage?.persist?.());

  // One cell at a time, so that each stored picture stays until its live one is due, and
  // neither the cursor nor the page moves. An error in one cell does not stop the next.
  async function runCells(panel, say) {
    const { sessionContext } = panel;
    await sessionContext.ready;
    const { kernel } = sessionContext.session;
    await kernel.requestIsComplete({ code: "" }); // answered once Python has loaded
    const cells = panel.content.widgets.filter((cell) => cell.model.type === "code");
    for (const [index, cell] of cells.entries()) {
      say(`Running cell ${index + 1} of ${cells.length}…`);
      if (!cell.isDisposed) await cell.constructor.execute(cell, sessionContext);
    }
  }

  // Only a change of text is saved. So a lesson that was just read follows the site's versions.
  function saveChanges(panel, onSaved) {
    let [saved, timer] = [sources(panel)];
    async function save() {
      if (panel.isDisposed) return;
      const text = sources(panel);
      if (text === saved) return void (panel.model.dirty = false);
      await panel.context.save();
      saved = text;
    }
    panel.model.contentChanged.connect(() => {
      timer ??= setTimeout(() => save().finally(() => (timer = null)), 500);
    });
    panel.context.saveState.connect((_, state) => state === "completed" && onSaved());
    addEventListener("beforeunload", (event) => {
      if (!panel.isDisposed && sources(panel) !== saved) event.preventDefault();
    });
  }

  // JupyterLite's own command gives what was last saved, which lacks the outputs made since.
  function download({ model, context }) {
    const file = new Blob([JSON.stringify(model.toJSON(), null, 1)], { type: "application/x-ipynb+json" });
    const [href, download] = [URL.createObjectURL(file), context.path.split("/").pop()];
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  // The browser's copy hides the site's. Moving it aside brings that back, and loses nothing.
  async function startAfresh(app, panel) {
    const { path } = panel.context;
    let [number, kept] = [0];
    do kept = path.replace(/\.ipynb$/, `-mine-${++number}.ipynb`);
    while (await exists(app, kept));
    await panel.context.save();
    await app.serviceManager.contents.rename(path, kept);
    location.search = query(path);
  }

  async function welcome(app, panel, lessons) {
    const bar = addBar(panel);
    const say = (text) => (bar.status.textContent = text);
    say("Loading Python. You can read on meanwhile…");
    await panel.context.ready;
    // Room for the pictures. JupyterLite opens the file browser at about this time.
    if (innerWidth < 1200) for (const ms of [0, 1000, 3000]) setTimeout(() => app.shell.collapseLeft(), ms);
    const { path, contentsModel } = panel.context;
    const lesson = (await lessons).find((file) => file.path === path);
    const isLecture = path.startsWith("lecture");
    let ready = READY;
    function noteSaved() {
      askToKeep();
      bar.afresh.hidden = !lesson;
      ready = SAVED;
      if (bar.status.textContent === READY) say(ready);
    }
    async function run() {
      bar.runAll.disabled = true;
      try {
        await runCells(panel, say);
        say(ready);
      } catch (error) {
        say("The run stopped. To try again, reload the page.");
        console.error(error);
      }
      bar.runAll.disabled = false;
    }

    bar.link.href = new URL(`../${lesson && !isLecture ? path.replace(/ipynb$/, "html") : "index.html"}`, base);
    bar.run.onclick = () => app.commands.execute("notebook:run-cell-and-select-next");
    bar.runAll.onclick = run;
    bar.present.hidden = !isLecture;
    bar.present.onclick = () => present(app, panel);
    bar.afresh.onclick = () => startAfresh(app, panel);
    bar.download.onclick = () => download(panel);
    listNotebooks(app, bar.menu, path);
    saveChanges(panel, noteSaved);
    if (lesson?.last_modified !== contentsModel.last_modified) noteSaved();
    if (lesson) run();
    else say(ready);
  }

  // The slide tool begins at the selected cell, and the first cells are for the teacher alone.
  async function present(app, { content }) {
    const kind = (cell) => cell.model.getMetadata("slideshow")?.slide_type;
    if (kind(content.activeCell) === "skip")
      content.activeCellIndex = content.widgets.findIndex((cell) => kind(cell) === "slide");
    await content.scrollToItem(content.activeCellIndex);
    app.commands.execute("deck:start");
  }

  function activate(app) {
    const lessons = fetch(new URL("api/contents/all.json", base))
      .then((reply) => reply.json()).then((folder) => folder.content);
    const seen = new Set();
    app.shell.currentChanged.connect((_, { newValue: panel }) => {
      fitFrame(app.shell);
      if (!panel?.model?.cells) return;
      const address = query(panel.context.path);
      if (!seen.has(panel.id)) {
        // Each open notebook has a Python of its own, and a phone has no tabs to close.
        if (phone.matches && seen.size) return location.assign(address);
        seen.add(panel.id);
        welcome(app, panel, lessons);
      }
      setTimeout(() => history.replaceState(null, "", address)); // so that a reload comes back here
    });
    app.shell.layoutModified.connect(fitFrame);
    // Going back would otherwise show this page as it was left, with the next notebook on top.
    addEventListener("pageshow", (event) => event.persisted && phone.matches && location.reload());
    phone.onchange = () => fitFrame(app.shell);
    app.serviceManager.contents.fileChanged.connect(askToKeep);
  }

  const style = { rel: "stylesheet", href: new URL("live.css", document.currentScript.src) };
  document.head.append(Object.assign(document.createElement("link"), style));

  // What JupyterLab expects of a prebuilt extension. Written out, it needs no bundler.
  const plugin = { id: "ehs-live:plugin", autoStart: true, activate };
  (window._JUPYTERLAB ??= {})["ehs-live"] = {
    init() {},
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
})();
