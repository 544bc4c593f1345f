#!/usr/bin/env node
// `python -m MODULE [ARGUMENT ...]` in the Pyodide beside this file, with numpy and scipy loaded.
// Of the machine's files it sees only the current folder, and the pure packages in `site`.
const path = require("node:path");

const RUN_MODULE = `
import os, runpy, sys, traceback

sys.path += ["/site"]
sys.path.insert(0, os.getcwd())
status = 0
try:
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
except SystemExit as stop:
    status = int(stop.code or 0)
except BaseException:
    traceback.print_exc()
    status = 1
sys.stdout.flush()
sys.stderr.flush()
status
`;

async function main([flag, ...command]) {
  if (flag !== "-m" || !command.length) throw new Error("usage: python -m MODULE [ARGUMENT ...]");
  const { loadPyodide } = await import(path.join(__dirname, "pyodide.mjs"));
  const pyodide = await loadPyodide({ indexURL: __dirname });
  await pyodide.loadPackage("scipy", { messageCallback: () => {} });
  const here = process.cwd();
  for (const [inside, root] of [["/site", path.join(__dirname, "site")], [here, here]]) {
    pyodide.FS.mkdirTree(inside);
    pyodide.FS.mount(pyodide.FS.filesystems.NODEFS, { root }, inside);
  }
  pyodide.FS.chdir(here);
  pyodide.pyimport("sys").argv = pyodide.toPy(command);
  return pyodide.runPython(RUN_MODULE);
}

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
