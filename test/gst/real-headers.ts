// Asks a C compiler what the installed headers say.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { compileWith } from '../support/compile.js';
import { createProject, root } from '../support/project.js';

export const nativeFolder = path.join(root, 'src/host/native/tap');
const libraries = ['video', 'audio', 'controller', 'check', 'app', 'pbutils'].map(
  (name) => `gstreamer-${name}-1.0`,
);
const includes = `#define VF_LAYOUTS_ONLY
#include <stdio.h>
#include <ges/ges.h>
#include <gst/gst.h>
#include <gst/app/app.h>
#include <gst/audio/audio.h>
#include <gst/check/check.h>
#include <gst/controller/controller.h>
#include <gst/pbutils/pbutils.h>
#include <gst/video/video.h>
#include "../wire.h"
#include "abi.h"
#include "frames.h"
#include "records.h"`;

function compile(statements, flags = () => []) {
  const project = createProject({ 'main.c': `${includes}\nint main(void) {\n${statements.join('\n')}\n}\n` });
  const files = [project.path('main.c'), '-o', project.path('main')];
  compileWith([...libraries, 'gst-editing-services-1.0'], [`-I${nativeFolder}`, ...flags(project), ...files]);
  return project;
}

/** The value of each C expression. */
export function evaluate(expressions) {
  const project = compile(expressions.map((expression) => `printf("%lld\\n", (long long)(${expression}));`));
  return execFileSync(project.path('main'), { encoding: 'utf8' }).trim().split('\n').map(Number);
}

/** The functions that `text` declares, one a line: by name, the result and then the parameters. */
export function prototypesIn(text) {
  const declarations = text.matchAll(/^(?:extern |VF_EXPORT )([\w *]+?)(\w+) ?\(([^;{]*)\)(?:;| \{)/gm);
  return new Map(
    [...declarations].map(([, result, name, list]) => {
      const parameters = list.replace(/\(\*\w*\) ?\([^)]*\)/g, '*').split(',');
      return [name, [result, ...(list === 'void' ? [] : parameters)].map((type) => type.trim())];
    }),
  );
}

export function realPrototypes() {
  const project = compile([], ({ path }) => ['-aux-info', path('prototypes')]);
  return prototypesIn(project.read('prototypes').replace(/^\/\*.*?\*\/ /gm, ''));
}

/** How each type is passed, which is all that a caller must get right. */
export function passingOf(types) {
  const distinct = [...new Set(types)].filter((type) => type !== 'void');
  const plain = (type) => (type.includes('*') ? 'void *' : type);
  const values = evaluate(
    distinct.flatMap((type) => [
      `sizeof(${plain(type)})`,
      `_Generic((${plain(type)})0, double: 1, float: 1, default: 0)`,
    ]),
  );
  const describe = (index) => `${values[index * 2 + 1] ? 'float' : 'integer'} of ${values[index * 2]} bytes`;
  return Object.fromEntries([['void', 'nothing'], ...distinct.map((type, index) => [type, describe(index)])]);
}
