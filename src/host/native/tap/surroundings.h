/* What the pads around a pad are doing while it takes a buffer or a query. It cannot be asked for afterwards. */
#ifndef VF_SURROUNDINGS_H
#define VF_SURROUNDINGS_H

#include "json.h"

/* Whether the peer of this source pad has a running task, and this is not its thread. */
int vf_is_pulled_by_stranger(VfGstPad *pad);

/* Records what a chain function returned, and with `outputs` the last flow of each source pad that it feeds.
 * Where all of them are GST_FLOW_OK, it records nothing. */
void vf_record_flow(uint32_t receiver, VfGstPad *pad, int flow, int with_outputs);

/* The caps that the element after this sink pad's element takes, or NULL. The caller unrefs them. */
void *vf_downstream_caps(VfGstPad *pad);
/* Records an answered caps query, unless the downstream caps are no longer those from before it. */
void vf_record_caps_answer(uint32_t receiver, VfGstPad *pad, VfGstQuery *query, const void *downstream);

#endif
