// Gives the sanitizer to the processes that load the tap, and to no others: a test may start Python,
// which crashes under it.
if (process.env.VALIDATEFLOW_WORKER) delete process.env.LD_PRELOAD;
else process.env.LD_PRELOAD = process.env.SANITIZER_RUNTIME;
