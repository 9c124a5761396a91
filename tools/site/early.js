// JupyterLite would start Python only once JupyterLab has loaded and opened the notebook. This
// starts the kernel's worker first, and hands it over when JupyterLite asks for a new one.
(async () => {
  const address = document.currentScript.dataset.worker;
  const [name, PlainWorker, { serviceWorker }] = [address.split("/").pop(), Worker, navigator];
  let early;
  window.Worker = function (url, options) {
    if (!`${url}`.includes(name)) return new PlainWorker(url, options);
    window.Worker = PlainWorker;
    return early ?? new PlainWorker(url, options);
  };
  // Python reaches the learner's files through JupyterLite's service worker, so that comes first.
  if (serviceWorker && !serviceWorker.controller) {
    serviceWorker.register("../service-worker.js?enableCache=false");
    await new Promise((claimed) => serviceWorker.addEventListener("controllerchange", claimed));
  }
  const isWanted = window.Worker !== PlainWorker && !crossOriginIsolated; // that needs another kind
  if (isWanted) early = new PlainWorker(address, { type: "module" });
})();
