// Run a Python script in the site's Pyodide. `run` in python.py gives the one argument.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

// There is no page for the kernel to talk to.
const ALONE = `import sys, pyodide_kernel
sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
pyodide_kernel.kernel_instance._parent_header = {}
pyodide_kernel.ipython_shell.send_comm = lambda *_: None`;

const job = JSON.parse(process.argv[2]);
const { loadPyodide } = await import(pathToFileURL(`${job.folder}/boot.mjs`));
try {
  const read = (file) => new Uint8Array(readFileSync(file)); // Pyodide cannot convert a Buffer
  const pyodide = await loadPyodide({ indexURL: `${job.folder}/` }, read);
  pyodide.runPython(ALONE);
  for (const [inside, outside] of Object.entries(job.mounts)) pyodide.mountNodeFS(inside, outside);
  pyodide.pyimport("sys").argv = pyodide.toPy([job.script, ...job.arguments]);
  await pyodide.runPythonAsync(readFileSync(job.script, "utf8"), { filename: job.script });
} catch (error) {
  console.error(error.message || error); // left to itself, Node.js would print a megabyte of Pyodide
  process.exit(1);
}
