// Every kind of stream that a tap supports, made by its real package.
import * as node from 'node:stream';
import { Minipass } from 'minipass';
import readableStream4 from 'readable-stream';
import readableStream2 from 'readable-stream-2';
import streamx from 'streamx';
import through2 from 'through2';

const passingOn = ({ Transform }) =>
  class extends Transform {
    _transform(chunk, encoding, done) {
      super.push(chunk);
      done();
    }
  };

/** Puts out each chunk twice, from a `push` that a wrapper would see only once. */
class Stutter extends node.PassThrough {
  push(chunk) {
    if (chunk !== null) super.push(chunk);
    return super.push(chunk);
  }
}

class Relay extends Minipass {
  write(chunk) {
    return super.write(chunk);
  }
}

function boundPush(objectMode) {
  const stream = new node.Transform({
    objectMode,
    transform: (chunk, encoding, done) => (push(chunk), done()),
  });
  const push = stream.push.bind(stream);
  return stream;
}

function bareStream() {
  const stream = Object.assign(new node.Stream(), { readable: true, writable: true });
  return Object.assign(stream, {
    write: (chunk) => (stream.emit('data', chunk), true),
    end: () => stream.emit('end'),
  });
}

/** Each makes a stream that passes on what is written to it. */
export const passThroughs = {
  PassThrough: (objectMode) => new node.PassThrough({ objectMode, highWaterMark: 4 }),
  'a Transform that calls super.push': (objectMode) => new (passingOn(node))({ objectMode }),
  'a Transform with its own push': (objectMode) => new Stutter({ objectMode }),
  'a Transform that keeps a bound push': boundPush,
  'through2 4': (objectMode) => through2({ objectMode, highWaterMark: 4 }),
  'readable-stream 2': (objectMode) => new (passingOn(readableStream2))({ objectMode }),
  'readable-stream 4': (objectMode) => new (passingOn(readableStream4))({ objectMode }),
  streamx: () => new streamx.PassThrough({ highWaterMark: 2048 }),
  minipass: (objectMode) => new Relay({ objectMode }),
  'an asynchronous minipass': (objectMode) => new Minipass({ objectMode, async: true }),
  'a bare Stream': bareStream,
};

const nodeSink =
  ({ Writable }) =>
  (objectMode, take) =>
    new Writable({ objectMode, write: (chunk, encoding, done) => take([chunk], done) });

/** Each makes a stream that gives what is written to it to `take(chunks, done)`. */
export const sinks = {
  Writable: nodeSink(node),
  'a Writable with only writev': (objectMode, take) =>
    new node.Writable({
      objectMode,
      writev: (writes, done) =>
        take(
          writes.map(({ chunk }) => chunk),
          done,
        ),
    }),
  'a Duplex with no readable side': (objectMode, take) =>
    new node.Duplex({ objectMode, readable: false, write: (chunk, encoding, done) => take([chunk], done) }),
  'readable-stream 2': nodeSink(readableStream2),
  'readable-stream 4': nodeSink(readableStream4),
  streamx: (objectMode, take) => new streamx.Writable({ writev: take }),
};
