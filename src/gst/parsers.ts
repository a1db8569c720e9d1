import { parseCaps } from './caps.js';
import { c, declare } from './functions.js';
import { constants } from './layouts.js';
import { listItems } from './lists.js';

const factories = declare('gstreamer', {
  gst_element_factory_list_filter: ['pointer?', 'pointer', 'pointer', 'int', 'boolean'],
  gst_element_factory_list_get_elements: ['pointer?', 'uint64', 'int'],
});

/** The name of the first parser in the registry that both takes and gives these caps. */
export function parserFor(capsText: string): string | undefined {
  const caps = parseCaps(capsText);
  const { GST_ELEMENT_FACTORY_TYPE_PARSER, GST_RANK_MARGINAL, GST_PAD_SRC, GST_PAD_SINK } = constants;
  const all = factories.gst_element_factory_list_get_elements(
    BigInt(GST_ELEMENT_FACTORY_TYPE_PARSER),
    GST_RANK_MARGINAL,
  );
  const giving = factories.gst_element_factory_list_filter(all, caps, GST_PAD_SRC, false);
  const fitting = factories.gst_element_factory_list_filter(giving, caps, GST_PAD_SINK, false);
  const [first] = listItems(fitting);
  const name = first === undefined ? undefined : c.gst_object_get_name(first);
  for (const list of [all, giving, fitting]) c.gst_plugin_feature_list_free(list);
  c.gst_mini_object_unref(caps);
  return name;
}
