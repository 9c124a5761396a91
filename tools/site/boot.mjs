// JupyterLite's kernel takes this for Pyodide, and gets one in which the course is installed.
import { loadPyodide as loadBare } from "./pyodide.mjs";

const IMPORT = `import gc, importlib, sys
gc.disable()  # nearly all that the imports make is there to stay
importlib.invalidate_caches()
import pyodide_kernel, piplite, ehs_edu.explore
gc.freeze()
gc.enable()
# To look in the learner's folder is to wait for the busy page, so imports look there last.
sys.path.sort(key=lambda folder: folder == "")
shell = pyodide_kernel.ipython_shell
shell.starting_dir = "."  # the notebook's folder, which is entered later
shell.Completer.use_jedi = False  # jedi reads source, and most modules here are bytecode`;

async function download(url) {
  const reply = await fetch(url, { cache: "no-cache" }); // there may be a new version of the site
  if (!reply.ok) throw new Error(`${url} could not be fetched (${reply.status}).`);
  return new Uint8Array(await reply.arrayBuffer());
}

function decompress(pyodide, bytes) {
  if (bytes[0] !== 0x28) return bytes; // the build first loads an archive that is not compressed
  const proxy = pyodide.pyimport("compression.zstd").decompress(pyodide.toPy(bytes));
  try {
    return proxy.toJs();
  } finally {
    proxy.destroy();
  }
}

// Python's tarfile would take a second longer. Each file follows a header of 512 bytes.
function unpack({ FS }, tar, folder) {
  const decoder = new TextDecoder();
  for (let at = 0; tar[at]; ) {
    const field = (from, to) => decoder.decode(tar.subarray(at + from, at + to)).split("\0")[0];
    const [path, size] = [`${folder}/${field(345, 500)}/${field(0, 100)}`, parseInt(field(124, 136), 8)];
    FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    FS.writeFile(path, tar.subarray(at + 512, at + 512 + size), { canOwn: true });
    at += 512 + 512 * Math.ceil(size / 512);
  }
}

async function load(options, read) {
  const [pyodide, packages] = await Promise.all([
    loadBare({ ...options, packages: [], packageBaseUrl: options.indexURL }),
    read(`${options.indexURL}packages.tar.zst`),
  ]);
  unpack(pyodide, decompress(pyodide, packages), pyodide.pyimport("site").getsitepackages()[0]);
  pyodide.runPython(IMPORT, { globals: pyodide.toPy({}) });
  return pyodide;
}

let loading; // it may have begun before the kernel asks: see early.js
export const loadPyodide = (options, read = download) => (loading ??= load(options, read));
