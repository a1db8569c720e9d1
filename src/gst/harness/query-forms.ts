// Each type of query as plain data: how to ask it, and how to read and write its question and its answer.
import { splitStructure } from '../../flow/serialized-structure.js';
import { InputError } from '../../support/input-error.js';
import { noTime } from '../../syntax/clock-time.js';
import { withCaps } from '../caps.js';
import { declare, type Pointer } from '../declare.js';
import { c } from '../functions.js';
import { constants } from '../layouts.js';
import { Slot } from '../memory.js';
import { typeNamed } from '../value.js';
import { makeStructure } from './make-data.js';

const native = declare('gstreamer', {
  gst_caps_intersect_full: ['pointer', 'pointer', 'pointer', 'int'],
  gst_format_get_by_nick: ['int', 'string'],
  gst_format_get_name: ['string?', 'int'],
  gst_query_add_allocation_meta: ['void', 'pointer', 'pointer', 'pointer'],
  gst_query_get_n_allocation_metas: ['uint', 'pointer'],
  gst_query_get_structure: ['pointer?', 'pointer'],
  gst_query_new_accept_caps: ['pointer', 'pointer'],
  gst_query_new_allocation: ['pointer', 'pointer', 'boolean'],
  gst_query_new_caps: ['pointer', 'pointer'],
  gst_query_new_convert: ['pointer', 'int', 'uint64', 'int'],
  gst_query_new_custom: ['pointer', 'int', 'pointer'],
  gst_query_new_drain: ['pointer'],
  gst_query_new_duration: ['pointer', 'int'],
  gst_query_new_position: ['pointer', 'int'],
  gst_query_new_seeking: ['pointer', 'int'],
  gst_query_parse_accept_caps: ['void', 'pointer', 'pointer'],
  gst_query_parse_accept_caps_result: ['void', 'pointer', 'pointer'],
  gst_query_parse_allocation: ['void', 'pointer', 'pointer', 'pointer'],
  gst_query_parse_caps: ['void', 'pointer', 'pointer'],
  gst_query_parse_caps_result: ['void', 'pointer', 'pointer'],
  gst_query_parse_convert: ['void', 'pointer', 'pointer', 'pointer', 'pointer', 'pointer'],
  gst_query_parse_duration: ['void', 'pointer', 'pointer', 'pointer'],
  gst_query_parse_nth_allocation_meta: ['pointer', 'pointer', 'uint', 'pointer'],
  gst_query_parse_position: ['void', 'pointer', 'pointer', 'pointer'],
  gst_query_parse_seeking: ['void', 'pointer', 'pointer', 'pointer', 'pointer', 'pointer'],
  gst_query_set_accept_caps_result: ['void', 'pointer', 'boolean'],
  gst_query_set_caps_result: ['void', 'pointer', 'pointer'],
  gst_query_set_convert: ['void', 'pointer', 'int', 'uint64', 'int', 'uint64'],
  gst_query_set_duration: ['void', 'pointer', 'int', 'uint64'],
  gst_query_set_latency: ['void', 'pointer', 'boolean', 'uint64', 'uint64'],
  gst_query_set_position: ['void', 'pointer', 'int', 'uint64'],
  gst_query_set_seeking: ['void', 'pointer', 'int', 'boolean', 'uint64', 'uint64'],
  gst_query_writable_structure: ['pointer', 'pointer'],
  gst_structure_set_value: ['void', 'pointer', 'string', 'pointer'],
});

/** The type of a meta exists only once it has been asked for. */
const videoMetas = declare('gstvideo', {
  gst_video_crop_meta_api_get_type: ['pointer'],
  gst_video_meta_api_get_type: ['pointer'],
  gst_video_overlay_composition_meta_api_get_type: ['pointer'],
});

/** Null where it is unknown or has no limit. */
type Amount = bigint | null;

export interface QueryContents {
  latency: [question: object, answer: { live: boolean; min: bigint; max: Amount }];
  position: [{ format: string }, { value: Amount }];
  duration: [{ format: string }, { value: Amount }];
  seeking: [{ format: string }, { seekable: boolean; start: Amount; stop: Amount }];
  convert: [{ format: string; value: Amount; toFormat: string }, { value: Amount }];
  caps: [{ filter: string }, { caps: string }];
  'accept-caps': [{ caps: string }, { accepted: boolean }];
  allocation: [{ caps: string }, { metas: readonly string[] }];
  drain: [object, object];
  custom: [{ structure: string }, { structure: string }];
}

export type QueryType = keyof QueryContents;

export interface QueryForm<Question = object, Answer = object> {
  /** The caller owns the query. */
  make(question: Question): Pointer;
  question(query: Pointer): Question;
  answer(query: Pointer): Answer;
  setAnswer(query: Pointer, answer: Answer, question: Question): void;
}

type Slots = [Slot, Slot, Slot, Slot];

/** Calls a function that gives its results through its further arguments. C ignores those beyond its own. */
function parsed(parse: (query: Pointer, ...results: Slots) => void, query: Pointer): Slots {
  const slots: Slots = [new Slot(), new Slot(), new Slot(), new Slot()];
  parse(query, ...slots);
  return slots;
}

const amountIn = ({ value }: Slot): Amount => (value === noTime ? null : value);
const formatIn = (slot: Slot): string => native.gst_format_get_name(slot.int) ?? 'undefined';
const capsIn = ({ value }: Slot): string => (value ? c.gst_caps_to_string(value) : 'ANY');
const formatNamed = (name: string): number => native.gst_format_get_by_nick(name);

function structureOf(query: Pointer): { structure: string } {
  const structure = native.gst_query_get_structure(query);
  return { structure: structure ? c.gst_structure_to_string(structure) : '' };
}

function metaApi(name: string): Pointer {
  if (name.startsWith('GstVideo')) for (const register of Object.values(videoMetas)) register();
  const type = typeNamed(name);
  if (type) return type;
  throw new InputError(`No meta has the API "${name}". Name it as in GstVideoMetaAPI.`);
}

function amountForm(type: 'position' | 'duration'): QueryForm<{ format: string }, { value: Amount }> {
  const read = (query: Pointer): Slots => parsed(native[`gst_query_parse_${type}`], query);
  return {
    make: ({ format }) => native[`gst_query_new_${type}`](formatNamed(format)),
    question: (query) => ({ format: formatIn(read(query)[0]) }),
    answer: (query) => ({ value: amountIn(read(query)[1]) }),
    setAnswer: (query, { value }, { format }) =>
      native[`gst_query_set_${type}`](query, formatNamed(format), value ?? noTime),
  };
}

export const queryForms: {
  readonly [Type in QueryType]: QueryForm<QueryContents[Type][0], QueryContents[Type][1]>;
} = {
  latency: {
    make: () => c.gst_query_new_latency(),
    question: () => ({}),
    answer(query) {
      const [live, min, max] = parsed(c.gst_query_parse_latency, query);
      return { live: live.int !== 0, min: min.value, max: amountIn(max) };
    },
    setAnswer: (query, { live, min, max }) => native.gst_query_set_latency(query, live, min, max ?? noTime),
  },
  position: amountForm('position'),
  duration: amountForm('duration'),
  seeking: {
    make: ({ format }) => native.gst_query_new_seeking(formatNamed(format)),
    question: (query) => ({ format: formatIn(parsed(native.gst_query_parse_seeking, query)[0]) }),
    answer(query) {
      const [, seekable, start, stop] = parsed(native.gst_query_parse_seeking, query);
      return { seekable: seekable.int !== 0, start: amountIn(start), stop: amountIn(stop) };
    },
    setAnswer: (query, { seekable, start, stop }, { format }) =>
      native.gst_query_set_seeking(query, formatNamed(format), seekable, start ?? noTime, stop ?? noTime),
  },
  convert: {
    make: ({ format, value, toFormat }) =>
      native.gst_query_new_convert(formatNamed(format), value ?? noTime, formatNamed(toFormat)),
    question(query) {
      const [format, value, toFormat] = parsed(native.gst_query_parse_convert, query);
      return { format: formatIn(format), value: amountIn(value), toFormat: formatIn(toFormat) };
    },
    answer: (query) => ({ value: amountIn(parsed(native.gst_query_parse_convert, query)[3]) }),
    setAnswer: (query, answer, { format, value, toFormat }) =>
      native.gst_query_set_convert(
        query,
        formatNamed(format),
        value ?? noTime,
        formatNamed(toFormat),
        answer.value ?? noTime,
      ),
  },
  caps: {
    make: ({ filter }) =>
      filter === 'ANY' ? native.gst_query_new_caps(null) : withCaps(filter, native.gst_query_new_caps),
    question: (query) => ({ filter: capsIn(parsed(native.gst_query_parse_caps, query)[0]) }),
    answer: (query) => ({ caps: capsIn(parsed(native.gst_query_parse_caps_result, query)[0]) }),
    // GStreamer demands an answer within the filter.
    setAnswer(query, { caps }, { filter }) {
      const shared = withCaps(filter, (first) =>
        withCaps(caps, (second) =>
          native.gst_caps_intersect_full(first, second, constants.GST_CAPS_INTERSECT_FIRST),
        ),
      );
      native.gst_query_set_caps_result(query, shared);
      c.gst_mini_object_unref(shared);
    },
  },
  'accept-caps': {
    make: ({ caps }) => withCaps(caps, native.gst_query_new_accept_caps),
    question: (query) => ({ caps: capsIn(parsed(native.gst_query_parse_accept_caps, query)[0]) }),
    answer: (query) => ({ accepted: parsed(native.gst_query_parse_accept_caps_result, query)[0].int !== 0 }),
    setAnswer: (query, { accepted }) => native.gst_query_set_accept_caps_result(query, accepted),
  },
  allocation: {
    make: ({ caps }) => withCaps(caps, (made) => native.gst_query_new_allocation(made, false)),
    question: (query) => ({ caps: capsIn(parsed(native.gst_query_parse_allocation, query)[0]) }),
    answer: (query) => ({
      metas: Array.from({ length: native.gst_query_get_n_allocation_metas(query) }, (_, index) =>
        c.g_type_name(native.gst_query_parse_nth_allocation_meta(query, index, null)),
      ),
    }),
    setAnswer(query, { metas }) {
      for (const name of metas) native.gst_query_add_allocation_meta(query, metaApi(name), null);
    },
  },
  drain: {
    make: () => native.gst_query_new_drain(),
    question: () => ({}),
    answer: () => ({}),
    setAnswer() {},
  },
  custom: {
    make: ({ structure }) =>
      native.gst_query_new_custom(constants.GST_QUERY_CUSTOM, makeStructure(structure)),
    question: structureOf,
    answer: structureOf,
    setAnswer(query, { structure }) {
      const [given, own] = [makeStructure(structure), native.gst_query_writable_structure(query)];
      for (const [name] of splitStructure(c.gst_structure_to_string(given)).fields)
        native.gst_structure_set_value(own, name, c.gst_structure_get_value(given, name));
      c.gst_structure_free(given);
    },
  },
};
