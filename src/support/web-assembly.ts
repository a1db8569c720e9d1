/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

/** The exports of a module in base64. Null under `node --jitless`, and on processors without vector instructions. */
export function loadWebAssembly<Exports>(base64: string): Exports | null {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(base64, 'base64'))).exports as Exports;
  } catch {
    return null;
  }
}
