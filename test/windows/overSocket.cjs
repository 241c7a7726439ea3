// Preloaded into the server under Wine: its standard input and output become a socket to the test.
const { connect } = require("node:net");

const { STDIO_PORT } = process.env;
if (STDIO_PORT && require("node:worker_threads").isMainThread) {
  // The processes that it starts keep their own.
  delete process.env.STDIO_PORT;
  const socket = connect(Number(STDIO_PORT), "127.0.0.1").setNoDelay();
  for (const name of ["stdin", "stdout"]) Object.defineProperty(process, name, { value: socket });
}
